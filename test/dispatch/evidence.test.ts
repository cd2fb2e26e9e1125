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

describe('a permission that was sent may have been used', () => {
  /** `a` has GO into the lane and has never reported. `b` waits at its far end. */
  function told() {
    const shift = shiftOn(
      'P-K K-P2 P2=S',
      { a1: '0 P K P2 S P2', b1: '60 P2 K P' },
      { vehicles: { b: { kind: 'material' } } },
    );
    shift.dispatcher.tick(70);
    expect([shift.told('a').mayLeave >= 0, shift.told('b').mayLeave]).toEqual([true, -1]);
    return shift;
  }

  test.each([
    ['hold', { vehicleId: 'a' }],
    ['cancelTrip', { tripId: 'a1' }],
    ['takeOutOfService', { vehicleId: 'a' }],
  ])('after %s the lane stays taken until the driver says where it has stopped', (type, more) => {
    const shift = told();
    shift.order(type, 71, more);
    shift.dispatcher.tick(600);
    expect(shift.told('b').mayLeave).toBe(-1);
    expect(shift.stateOf('a').unconfirmedRoad.slice(0, 3)).toEqual(['P', 'K', 'P2']);
    expect(shift.alertKeys()).toContain('unconfirmedStop:a');

    const inside = shift.restarted(601);
    inside.order('confirmStopped', 601, { vehicleId: 'a', place: placeOf('K>P2 0') });
    inside.dispatcher.tick(1200);
    expect([inside.told('b').mayLeave, inside.stateOf('a').mustConfirmStop]).toEqual([-1, false]);

    shift.order('confirmStopped', 601, { vehicleId: 'a', place: { node: 'P' } });
    expect(shift.told('b').mayLeave).toBeGreaterThanOrEqual(0);
  });

  test('back in service in the lane, with no work left, it gets a way out', () => {
    const shift = shiftOn('P-K K-P2 P2=S', { a1: '0 P K P2 S P2', b1: '60 P2 K P' });
    shift.order('takeOutOfService', 5, { vehicleId: 'a' });
    for (const seconds of [70, 75, 80]) shift.see('a', 'P>K 50', seconds);
    shift.order('cancelTrip', 101, { tripId: 'a1' });
    shift.order('returnToService', 102, { vehicleId: 'a' });
    expect(shift.told('a')).toMatchObject({ mustWait: false, purpose: 'wayOut' });
    shift.drive(102, 2000);
    expect([shift.alertKeys(), shift.conflicts(), shift.stateOf('a').place]).toEqual([[], [], undefined]);
    expect(shift.trip('b1').visits.at(-1).node).toBe('P');
  });

  test('released, it gets the road that was kept for it, and nobody waits for a word from it', () => {
    const shift = told();
    shift.order('hold', 71, { vehicleId: 'a' });
    expect(shift.told('b').hold.reason).toBe('reserved');
    shift.order('release', 100, { vehicleId: 'a' });
    expect(shift.told('a')).toMatchObject({ mustWait: false, mustConfirmStop: false });
    expect(shift.told('b').mayLeave).toBe(-1);
  });

  test.each([
    ['a shift that is played back is timed by its fixes', -10_000, 0],
    ['fixes that were kept back free nothing', 0, -1],
  ])('%s', (_, firstSeconds, mayLeave) => {
    const shift = told();
    const stand = (vehicleId, node, atSeconds) =>
      shift.dispatcher.report([{ vehicleId, atSeconds, place: { node }, standing: true }], 71);
    stand('b', 'P2', 70 + firstSeconds);
    shift.order('hold', 71, { vehicleId: 'a' });
    for (const seconds of [-9000, -8990, -8980]) stand('a', 'P', seconds);
    expect(Math.min(0, shift.told('b').mayLeave)).toBe(mayLeave);
  });

  test('also in the next shift', () => {
    const takeOver = { dispatcher: told().dispatcher, startsLaterBySeconds: 70 };
    const next = shiftOn('P-K K-P2 P2=S', { b1: '0 P2 K P' }, { start: { takeOver } });
    next.dispatcher.tick(600);
    expect(next.told('b')).toMatchObject({ mayLeave: -1, hold: { reason: 'reserved', waitsFor: 'a' } });
    expect(next.dispatcher.unfinishedTripIds()).toEqual(['b1']);
    next.order('confirmStopped', 601, { vehicleId: 'a', place: { node: 'P' } });
    expect(next.told('b').mayLeave).toBeGreaterThanOrEqual(0);
  });

  test('a measured vehicle that stands is taken to have heard only after 15 s', () => {
    const shift = told();
    shift.order('hold', 71, { vehicleId: 'a' });
    const stand = (seconds) => shift.see('a', 'P', seconds, { aheadMeters: 3, standing: true });
    [72, 76, 85].forEach(stand);
    expect(shift.told('b').mayLeave).toBe(-1);
    stand(86);
    expect(shift.told('b').mayLeave).toBeGreaterThanOrEqual(0);
  });
});

describe('a tap that came too early is put right', () => {
  const SPUR = 'P=J J=S2 J-K K-S';
  const trips = { a1: '0 P J K S K J P', b1: '70 P J K S K J P' };

  test('and the lane that it freed is taken back', () => {
    const { see, told, dispatcher } = shiftOn(SPUR, trips, { start: { policy: 'keep-order' } });
    see('a', 'S', 30);
    dispatcher.tick(70);
    see('a', 'J', 71);
    see('b', 'P>J 100', 85);
    expect(told('b').mayLeave).toBeGreaterThanOrEqual(1);
    see('a', 'S>K 50', 86, { byHand: true });
    expect([told('a').reachedIndex, told('b').mayLeave]).toEqual([3, 0]);
    for (const seconds of [87, 91]) see('b', 'P>J 100', seconds);
    expect(told('a').mayReach).toBeGreaterThanOrEqual(5);
  });

  test('also when it ended the trip', () => {
    const { see, told, restarted } = shiftOn(BAY, { a1: `0 ${IN_AND_OUT}`, b1: `70 ${IN_AND_OUT}` });
    see('a', 'S', 20);
    see('a', 'B', 50);
    see('a', 'P', 52);
    see('b', 'P', 70);
    expect([told('a'), told('b').mayLeave >= 0]).toEqual([undefined, true]);
    const again = restarted(71);
    again.see('a', 'B>P 20', 72, { byHand: true });
    expect(again.told('a')).toMatchObject({ tripId: 'a1', reachedIndex: 3 });
    expect(again.told('b').mayLeave).toBe(-1);
    again.drive(72, 1000);
    expect(again.dispatcher.isFinished()).toBe(true);
  });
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
