/** A trip on the small site with no waiting. */
export function driveThrough(id, start) {
  const times = [0, 20, 40, 80, 100, 180, 220, 240, 260];
  const visits = ['P', 'J', 'N', 'BAY', 'FACE', 'BAY', 'N', 'J', 'P'].map((node, at) => ({
    node,
    arrive: start + times[at],
    depart: start + times[at] + (node === 'FACE' ? 60 : 0),
  }));
  return { id, visits };
}
