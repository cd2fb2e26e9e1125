import { Random } from '../../src/model/random';
import { contestsOf } from '../../src/planning/bound/contests';
import { TurnSearch } from '../../src/planning/bound/turn-search';

/** The least makespan over every order of every pair of turns, with no learning. */
function leastByEveryOrder(turns, pairs, edges = [], best = Infinity) {
  const starts = turns.map(({ head }) => head);
  const links = [
    ...turns
      .slice(1)
      .flatMap((next, at) =>
        next.vehicle === turns[at].vehicle ? [[at, at + 1, next.unhindered - turns[at].unhindered]] : [],
      ),
    ...edges,
  ];
  const end = () => Math.max(...turns.map(({ service, tail }, at) => starts[at] + service + tail));
  for (let rounds = 0, hasMoved = true; hasMoved; rounds++) {
    if (rounds > turns.length || end() >= best) return best;
    hasMoved = false;
    for (const [from, to, lag] of links)
      if (starts[from] + lag > starts[to]) [starts[to], hasMoved] = [starts[from] + lag, true];
  }
  const edgeOf = (a, b) =>
    turns[a].lastsUntilNext
      ? [a + 1, b, turns[a].service - turns[a + 1].unhindered + turns[a].unhindered]
      : [a, b, turns[a].service];
  const delays = ([from, to, lag]) => starts[from] + lag > starts[to];
  const clash = pairs.find(([a, b]) => delays(edgeOf(a, b)) && delays(edgeOf(b, a)));
  if (!clash) return end();
  return [clash, clash.toReversed()].reduce(
    (least, [a, b]) => leastByEveryOrder(turns, pairs, [...edges, edgeOf(a, b)], least),
    best,
  );
}

const sum = (some) => some.reduce((all, one) => all + one, 0);

/** Each of five vehicles takes a turn at each of four places, in an order of its own. */
function randomTurns(random: Random) {
  return [...'ABCDE'].flatMap((vehicle, rank) => {
    const services = Array.from({ length: 4 }, () => random.between(10, 30));
    return random.shuffle([...'wxyz']).map((place, at) => {
      const head = sum(services.slice(0, at));
      return {
        vehicle,
        place,
        leg: 4 * rank + at,
        head,
        unhindered: head,
        service: services[at],
        tail: sum(services.slice(at + 1)),
      };
    });
  });
}

/** Four vehicles drive three lanes there, back and there again. Between some of the lanes there is nowhere to stand. */
function randomLanes(random: Random) {
  const hasBayAfter = [0, 1].map(() => random.chance(0.8));
  return [...'ABCD'].flatMap((vehicle, rank) => {
    const drives = Array.from({ length: 9 }, () => random.between(20, 40));
    const start = random.below(30);
    return drives.map((drive, at) => {
      const [leg, onLeg] = [Math.floor(at / 3), at % 3];
      const isForward = (rank + leg) % 2 === 0;
      return {
        vehicle,
        place: isForward ? onLeg : 2 - onLeg,
        isForward,
        leg: 9 * rank + 3 * leg,
        head: start + sum(drives.slice(0, at)),
        unhindered: sum(drives.slice(0, at)),
        service: drive + 5,
        tail: sum(drives.slice(at + 1)),
        lastsUntilNext: onLeg < 2 && !hasBayAfter[isForward ? onLeg : 1 - onLeg],
      };
    });
  });
}

test.each([randomTurns, randomLanes])(
  'the search that learns agrees, to the second, with trying every order: %p',
  (turnsOf) => {
    let guesses = 0;
    for (let seed = 1; seed <= 30; seed++) {
      const turns = turnsOf(new Random(seed));
      const areRivals = (one, other) =>
        one.vehicle !== other.vehicle &&
        one.place === other.place &&
        (one.isForward === undefined || one.isForward !== other.isForward);
      const pairs = turns.flatMap((one, a) =>
        turns.flatMap((other, b) => (a < b && areRivals(one, other) ? [[a, b]] : [])),
      );
      const least = leastByEveryOrder(turns, pairs);
      for (const deadline of [least - 1, least]) {
        const search = new TurnSearch(turns, contestsOf(turns, deadline)!, deadline).mayKeepDeadline();
        let step = search.next();
        for (; !step.done; step = search.next()) if (deadline < least) guesses++;
        expect([seed, deadline, step.value]).toEqual([seed, deadline, deadline === least]);
      }
    }
    expect(guesses).toBeGreaterThan(20);
  },
);

test('turns that wait for one another in a circle do not fill the memory on a very long day', () => {
  const turnsOf = (vehicle, places) =>
    places.map((place, at) => ({ vehicle, place, head: at, unhindered: at, service: 2, tail: 0 }));
  // While two others still clash on a lane, the search tries the tightest orders at the stops, which make a circle.
  const onLane = ['C', 'D'].map((vehicle) => ({ ...turnsOf(vehicle, ['z'])[0], isForward: vehicle === 'C' }));
  const turns = [...turnsOf('A', ['x', 'y']), ...turnsOf('B', ['y', 'x']), ...onLane].map((turn, leg) => ({
    ...turn,
    leg,
  }));
  const search = new TurnSearch(turns, contestsOf(turns, 60_000_000)!, 60_000_000);
  const before = process.memoryUsage().arrayBuffers;
  Array.from(search.mayKeepDeadline());
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(150e6);
});
