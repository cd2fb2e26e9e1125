// Road is given only on evidence that it is clear.
import { placeOf, shiftOn } from './site';

const BAY = 'P-B B-S';
const IN_AND_OUT = 'P B S B P';

describe("a vehicle's tail", () => {
  /** `b` stands in the bay, and `a` comes out past it. */
  function passing(lengthMeters) {
    const trips = { a1: `0 ${IN_AND_OUT}`, b1: `30 ${IN_AND_OUT}` };
    const shift = shiftOn(BAY, trips, { vehicles: { a: { lengthMeters } }, start: { policy: 'keep-order' } });
    shift.see('a', 'S', 20);
    shift.dispatcher.tick(30);
    shift.see('b', 'B', 40);
    shift.see('a', 'S>B 50', 45);
    shift.dispatcher.tick(50);
    return shift;
  }

  test.each([
    [0, true],
    [10, false],
  ])('of %s m, 7 m past a bay, frees the lane behind: %s', (lengthMeters, isFree) => {
    const { see, told, restarted } = passing(lengthMeters);
    for (const seconds of [52, 60, 70]) see('a', 'B>P 7', seconds);
    expect(told('b').mayLeave >= 1).toBe(isFree);
    const again = restarted(80);
    again.dispatcher.tick(80);
    expect(again.told('b').mayLeave >= 1).toBe(isFree);
    again.see('a', 'B>P 10', 81);
    expect(again.told('b').mayLeave).toBeGreaterThanOrEqual(1);
  });

  test.each([
    ['is seen only at nodes', 'P', {}, true],
    ['was seen on a segment', 'P>J 50', {}, false],
    ['has a driver who taps', 'P', { byTap: true }, false],
  ])('of one that %s, and falls silent on a junction, is cleared by time', (_, where, source, isCleared) => {
    const trips = { c1: '0 P2 J S J P2', a1: '20 P J S J P' };
    const { see, told, restarted } = shiftOn('P=J P2=J J=S', trips, {
      vehicles: { a: { lengthMeters: 12 } },
      nodes: { S: { capacity: 1 } },
      start: { policy: 'keep-order' },
    });
    see('c', 'S', 20);
    see('a', where, 25, source);
    see('a', 'J', 30, source);
    see('c', 'S', 45);
    expect([told('a').mayReach, told('c').mayReach]).toEqual([1, 2]);
    const later = restarted(600);
    later.dispatcher.tick(600);
    expect(later.told('c').mayReach > 2).toBe(isCleared);
    later.see('a', 'J>S 100', 601, source);
    expect(later.told('c').mayReach).toBeGreaterThan(2);
  });

  test('is still in the lane at a bay where it was to wait, if it may already drive on', () => {
    const options = { vehicles: { b: { lengthMeters: 12 } }, start: { policy: 'keep-order' } };
    const { see, told, dispatcher } = shiftOn(
      BAY,
      { a1: `0 ${IN_AND_OUT}`, b1: `30 ${IN_AND_OUT}` },
      options,
    );
    const cleared = () => (dispatcher.saveVehicle('b').progress as any).cleared;
    see('a', 'S', 20);
    dispatcher.tick(30);
    see('b', 'P>B 50', 35);
    see('a', 'S>B 50', 45);
    see('a', 'B', 50, { byHand: true });
    dispatcher.tick(70);
    expect(told('b').mayLeave).toBeGreaterThanOrEqual(1);
    see('b', 'B', 71);
    expect([cleared(), told('a').mayLeave]).toEqual([2, 2]);
    see('b', 'B>S 12', 85);
    expect(told('a').mayLeave).toBe(3);
  });

  test('keeps it off a stop line on a segment that is shorter than itself', () => {
    const limitOf = (lengthMeters) => {
      const options = {
        vehicles: { b: { lengthMeters } },
        nodes: { S: { capacity: 1 } },
        segments: { 'J=K': { lengthMeters: 8 } },
        start: { policy: 'keep-order' },
      };
      const { see, told, dispatcher } = shiftOn(
        'P=J J=K K-S J=S2 K=S3',
        { a1: '0 P J K S K J P', b1: '30 P J K S K J P' },
        options,
      );
      see('a', 'S', 30);
      dispatcher.tick(40);
      see('b', 'P>J 90', 49);
      return told('b').mayLeave;
    };
    expect([limitOf(0), limitOf(10)]).toEqual([1, 0]);
  });

  test('limits how many queue on one segment', () => {
    const trips = { a1: '0 P S P', b1: '10 P S P' };
    const { see, told, dispatcher } = shiftOn('P=S', trips, {
      vehicles: { a: { lengthMeters: 14 } },
      segments: { 'P=S': { lengthMeters: 40 } },
    });
    see('a', 'P>S 20', 2);
    dispatcher.tick(30);
    expect(told('b')).toMatchObject({ mayLeave: -1, hold: { reason: 'full', waitsFor: 'a' } });
  });
});

describe('a permission is not withdrawn inside the braking distance', () => {
  test.each([
    [20, 0],
    [80, 1],
  ])('held %s m into a 100 m segment, it may leave node %s', (meters, mayLeave) => {
    const { see, told, order } = shiftOn(
      'P=J J=K K=S',
      { a1: '0 P J K S K J P' },
      { vehicles: { a: { brakingMeters: 15 } } },
    );
    see('a', `P>J ${meters}`, meters / 10);
    order('hold', meters / 10, { vehicleId: 'a' });
    expect(told('a')).toMatchObject({ mayLeave, hold: { reason: 'held' } });
  });

  test('and one that overruns onto road that was withdrawn has done nothing wrong', () => {
    const { see, order, alertKeys } = shiftOn('P=J J=K K=S', { a1: '0 P J K S K J P' });
    see('a', 'P>J 95', 9);
    order('hold', 9, { vehicleId: 'a' });
    see('a', 'J>K 10', 11);
    expect(alertKeys()).toEqual([]);
  });
});

describe('no permission ends', () => {
  const ROADS = 'P=J J-B B-K K-B2 B2-S J=S2';
  const ROUTE = 'P J B K B2 S B2 K B J P';
  const THREE = { a1: `0 ${ROUTE}`, b1: `20 ${ROUTE}`, c1: `40 ${ROUTE}` };

  /** Where each permission of a whole shift ended. */
  function limitsOf(options) {
    const { dispatcher, drive } = shiftOn(ROADS, THREE, {
      ...options,
      nodes: { S: { capacity: 1 }, ...options.nodes },
    });
    const limits = new Set<string>();
    const report = dispatcher.report.bind(dispatcher);
    dispatcher.report = (reports, seconds) => {
      const changes = report(
        options.isHeard
          ? reports.filter(options.isHeard).map((fix) => ({ ...fix, byReader: true }))
          : reports,
        seconds,
      );
      for (const { route, mayLeave, mayReach } of dispatcher.instructions())
        limits.add(mayReach > mayLeave ? route[mayReach] : `before ${route[mayLeave + 1]}`);
      return changes;
    };
    drive(0, 5000);
    expect(dispatcher.unfinishedTripIds()).toEqual([]);
    return [...limits].sort();
  }

  test('inside a coverage hole', () => {
    const hole = { noLink: true };
    const inside = ['B2', 'S', 'before B2', 'before K', 'before S'];
    expect(limitsOf({})).toEqual(expect.arrayContaining(['B2', 'S']));
    const limits = limitsOf({ segments: { 'B-K': hole, 'K-B2': hole, 'B2-S': hole } });
    expect(limits.filter((limit) => inside.includes(limit))).toEqual([]);
  });

  test.each(['readers', undefined])(
    'at a bay with no reader, where only readers see vehicles and the rule is %s',
    (positioning) => {
      const read = ['P', 'J', 'B', 'S'];
      const nodes = Object.fromEntries(
        read.map((id) => [id, { readers: [`R${id}`], ...(id === 'S' && { capacity: 1 }) }]),
      );
      const limits = limitsOf({
        nodes,
        rules: { positioning },
        isHeard: ({ place }) => read.includes(place.node),
      });
      expect(limits).not.toContain('B2');
      expect(limits).toContain('S');
    },
  );
});

test('a vehicle that had just left a bay when it was turned round is seen to be in the lane', () => {
  const { see, order, told, stateOf, dispatcher } = shiftOn(
    BAY,
    { a1: `0 ${IN_AND_OUT}`, b1: `30 ${IN_AND_OUT}` },
    { start: { policy: 'keep-order' } },
  );
  see('a', 'S', 20);
  dispatcher.tick(30);
  see('b', 'B', 40);
  see('a', 'B>P 90', 60);
  dispatcher.tick(70);
  expect(told('b').mayLeave).toBeGreaterThanOrEqual(1);
  order('recall', 70, { vehicleId: 'b' });
  expect(told('b').route).toEqual(['P', 'B', 'P']);
  for (const seconds of [72, 80, 95]) see('b', 'B>S 5', seconds);
  expect([stateOf('b').place, told('b').route]).toEqual([placeOf('B>S 5'), ['P', 'B', 'S', 'B', 'P']]);
});

test.each([
  ['beyond the hole stops it where it can hear again', 'L', 'M', 2],
  ['inside the hole does not strand it there', 'K', 'L', 3],
])('for a vehicle in a coverage hole, a closure %s', (_, from, to, leastMayLeave) => {
  const segments = { 'J=K': { noLink: true }, 'K=L': { noLink: true } };
  const { see, order, told } = shiftOn(
    'P=J J=K K=L L=M M=S',
    { a1: '0 P J K L M S M L K J P' },
    { segments, start: { policy: 'keep-order' } },
  );
  see('a', 'J>K 10', 11);
  order('close', 12, { from, to, untilSeconds: 500 });
  expect(Math.min(3, told('a').mayLeave)).toBe(leastMayLeave);
});

test('two that say where they have stopped on one segment go on in the order that they stand', () => {
  const { see, order, told, dispatcher } = shiftOn('P=J J=K K=S J=S2 K=S3', {
    a1: '0 P J K S K J P',
    b1: '10 P J K S K J P',
  });
  see('a', 'J', 10);
  dispatcher.tick(25);
  order('stopAll', 25);
  order('confirmStopped', 30, { vehicleId: 'b', place: placeOf('J>K 24') });
  order('confirmStopped', 31, { vehicleId: 'a', place: placeOf('J>K 73') });
  order('resumeAll', 40);
  expect([told('a').mayLeave >= 2, told('b').hold.waitsFor]).toEqual([true, 'a']);
});

test('doubt about its fixes keeps a vehicle from more road, and says why', () => {
  const { see, told, dispatcher } = shiftOn('P=J J=K K=L L=M M=S', { a1: '0 P J K L M S M L K J P' });
  see('a', 'P>J 10', 1);
  const { mayReach } = told('a');
  dispatcher.report(
    [{ vehicleId: 'a', atSeconds: 2, trouble: 'doubt', active: true, detail: 'It jumped 800 m.' }],
    2,
  );
  dispatcher.tick(60);
  expect(told('a')).toMatchObject({ mayReach, hold: { reason: 'trouble' } });
  expect(dispatcher.alerts()).toMatchObject([
    { kind: 'doubt', message: expect.stringMatching(/jumped 800 m/) },
  ]);
});

test('closing a road with a vehicle on it raises an alert, until it has driven out', () => {
  const { see, order, alertKeys } = shiftOn('P=J J=S J=L L=S', { a1: '0 P J S J P' });
  see('a', 'J>S 30', 13);
  expect(order('close', 14, { from: 'S', to: 'J' }).raisedAlerts).toMatchObject([
    { kind: 'inClosure', vehicleId: 'a' },
  ]);
  see('a', 'S', 20);
  expect(alertKeys()).toEqual([]);
});

test('a vehicle that a closure shuts in drives off the closed road into the next bay', () => {
  const { see, order, told, drive, dispatcher } = shiftOn(BAY, { a1: `0 ${IN_AND_OUT}` });
  see('a', 'P>B 40', 4);
  order('close', 5, { from: 'P', to: 'B' });
  expect(told('a')).toMatchObject({ mayLeave: 0, mayReach: 1, hold: { reason: 'noWay', node: 'B' } });
  drive(5, 100);
  expect(dispatcher.alerts().map(({ kind }) => kind)).toEqual(['tripWaiting']);
  order('reopen', 100, { from: 'P', to: 'B' });
  drive(100, 500);
  expect([dispatcher.isFinished(), dispatcher.cancelledTripIds()]).toEqual([true, []]);
});

test('everyone must wait when everyone is stopped, also in mid-segment', () => {
  const { see, order, told } = shiftOn('P=S', { a1: '0 P S P' });
  see('a', 'P>S 10', 1);
  order('stopAll', 2);
  expect(told('a').mustWait).toBe(true);
});

test('reopening ends only the kinds of restriction that are named', () => {
  const { order, told } = shiftOn('P=S', { a1: '0 P S P' });
  order('limitSpeed', 0, { from: 'P', to: 'S', speedLimitKph: 9 });
  order('close', 0, { from: 'P', to: 'S' });
  order('reopen', 1, { from: 'P', to: 'S', kinds: ['close'] });
  expect(told('a')).toMatchObject({ mayLeave: 0, speedLimits: [{ speedLimitKph: 9 }, { speedLimitKph: 9 }] });
});
