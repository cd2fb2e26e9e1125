// Ways in which other fleet managers have failed.
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { countConflicts } from '../../src/model/conflict';
import { findConflicts } from '../../src/model/find-conflicts';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { movementsOf } from '../../src/model/trips';
import { Drivers, driveUntil } from '../../src/simulation/rehearsal';
import { searchAndOffer } from '../../src/simulation/dispatched';
import { runSimulation } from '../../src/simulation/simulation';
import { scheduleOf, shiftOn, site } from './site';

const SPUR = 'P=J J=S2 J-K K-S';
const TWO_TO_THE_FACE = { a1: '0 P J K S K J P', b1: '70 P J K S K J P' };
const LOOP = 'P=J J=K K=S J=L L=M M=K';

/** `a` is on its way out of the single lane, and `b` waits to enter it. */
function oneInTheLane() {
  const shift = shiftOn(SPUR, TWO_TO_THE_FACE, { start: { policy: 'keep-order' } });
  ['J', 'K', 'S'].forEach((node, at) => shift.see('a', node, 10 + 10 * at));
  shift.see('a', 'S>K 50', 55);
  shift.dispatcher.tick(70);
  shift.see('b', 'P>J 100', 80);
  return shift;
}

describe('two vehicles never enter a single lane from both ends', () => {
  test('however late the first is, the second waits for a position that shows it out', () => {
    const { dispatcher, see, told } = oneInTheLane();
    dispatcher.tick(5000);
    expect(told('b')).toMatchObject({
      mayLeave: 0,
      mayReach: 0,
      mustWait: true,
      hold: { node: 'J', waitsFor: 'a' },
    });
    see('a', 'J', 5001);
    expect(told('b').mayLeave).toBe(0);
    expect(dispatcher.nextTickSeconds()).toBe(5011);
    expect(dispatcher.tick(5011).instructions).toContain('b');
    expect(told('b').mayLeave).toBeGreaterThanOrEqual(1);
  });

  test('a head-on in the schedule becomes a wait', () => {
    const trips = { a1: '0 P J K S K J P', b1: '45 P J K S K J P' };
    const { scenario, conflicts, dispatcher } = shiftOn(SPUR, trips);
    const planned = findConflicts(compile(scenario), movementsOf(scenario, scheduleOf(trips)));
    expect(countConflicts(planned).headOn).toBe(1);
    expect(conflicts()).toEqual([]);
    expect(dispatcher.predictedConflicts()).toMatchObject([{ kind: 'headOn', removed: true }]);
  });

  test('when one drives in against its instruction, both are stopped until it backs out', () => {
    const { dispatcher, see, told, alertKeys } = oneInTheLane();
    see('b', 'J>K 40', 85);
    expect(alertKeys()).toContain('beyondPermission:b');
    for (const id of ['a', 'b']) expect(told(id).hold.message).toMatch(/face each other/);
    expect(told('a').mayReach).toBe(3);
    see('b', 'J>P 30', 100);
    expect(dispatcher.waitingTrips()).toEqual([]);
  });
});

describe("vehicles that need each other's places don't wait for ever", () => {
  const noClearance = { junctionClearanceSeconds: 0, opposingClearanceSeconds: 0, followingGapSeconds: 0 };
  const full = { capacity: 1 };

  test.each([
    ['between full segments', 'P=J J=S', { segments: { 'P=J': full, 'J=S': full } }],
    ['at a wide fork', 'P-J J-S J=X', { nodes: { J: { wide: true } } }],
    ['at a bay', 'P-B B-S', {}],
  ])('a swap in the same second %s is reordered', (_, roads, options) => {
    const middle = roads[2];
    const trips = { a1: `0 P ${middle} S ${middle} P`, b1: `40 P ${middle} S ${middle} P` };
    const scenario = site(roads, trips, { ...options, rules: noClearance });
    expect(runSimulation(scenario, scheduleOf(trips), { policy: 'timetable' }).conflicts.total).toBe(0);
    expect(runSimulation(scenario, scheduleOf(trips), { policy: 'keep-order' })).toMatchObject({
      conflicts: { total: 0 },
      unfinishedTripIds: [],
    });
  });

  test("one that only passes a bay doesn't wait for the one that stands in it", () => {
    const { see, told, dispatcher } = shiftOn(
      'P-B B-S',
      { a1: '0 P B S B P', b1: '30 P B S B P' },
      { nodes: { S: full } },
    );
    see('a', 'S', 20);
    dispatcher.tick(30);
    see('b', 'B', 40);
    expect(told('b')).toMatchObject({
      mayReach: 1,
      mayLeave: 0,
      hold: { reason: 'oncoming', waitsFor: 'a' },
    });
    see('a', 'S>B 50', 45);
    dispatcher.tick(50);
    expect(told('a').mayLeave).toBe(3);
  });

  test('of two that block each other for good, just one turns back', () => {
    const roads = 'P=J J-K K=L L-S';
    const trips = { a1: '0 P J K L S L K J P', b1: '45 P J K L S L K J P' };
    const { scenario, dispatcher, routeOf } = shiftOn(roads, trips);
    const drivers = new Drivers(scenario);
    driveUntil(dispatcher, drivers, 62);
    dispatcher.command({ type: 'narrow', from: 'K', to: 'L' }, 62);
    driveUntil(dispatcher, drivers, 1000);
    const direct = ['a1', 'b1'].filter((id) => routeOf(id) === 'P J K L S L K J P');
    expect(dispatcher.isFinished()).toBe(true);
    expect(direct).toHaveLength(1);
  });
});

test('replanning settles: with nothing new, searches stop and no offer undoes another', () => {
  const trips = { a1: '0 P J L M K S K M L J P', b1: '200 P J L M K S K M L J P' };
  const { dispatcher } = shiftOn(LOOP, trips);
  const first = dispatcher.schedule().trips;
  dispatcher.command({ type: 'limitSpeed', from: 'L', to: 'M', speedLimitKph: 5 }, 0);
  expect(searchAndOffer(dispatcher, 0, new Random(1), 50).revision.cause).toBe('replan');
  const better = dispatcher.schedule().trips;
  dispatcher.tick(2);
  expect(dispatcher.wantsReplan()).toBe(false);
  for (const offered of [first, better, first]) expect(dispatcher.offer(offered, 2).revision).toBeUndefined();
});

describe('vehicles that are routed over a segment when it closes are rerouted', () => {
  const trips = { a1: '0 P J K S K J P', b1: '100 P J K S K J P' };

  test.each([undefined, 3000])('with the end %s', (untilSeconds) => {
    const { dispatcher, see, told, routeOf, conflicts } = shiftOn(LOOP, trips);
    see('a', 'P>J 20', 2);
    expect(told('a').mayLeave).toBeGreaterThanOrEqual(1);
    const { revision } = dispatcher.command(
      { type: 'close', from: 'K', to: 'J', untilSeconds, reason: 'rock fall' },
      3,
    );
    expect(revision).toMatchObject({
      cause: 'command',
      changedTripIds: ['a1', 'b1'],
      reason: expect.stringMatching(/closed.*rock fall/),
    });
    for (const id of ['a1', 'b1']) expect(routeOf(id)).toBe('P J L M K S K M L J P');
    expect(told('a').route.slice(0, 3)).toEqual(['P', 'J', 'L']);
    expect(conflicts()).toEqual([]);
  });

  test('one that has to, turns back; one that is on the segment drives out of it', () => {
    const { dispatcher, see, routeOf } = shiftOn(LOOP, {
      a1: '0 P J L M K S K J P',
      b1: '10 P J L M K S K J P',
    });
    see('a', 'L>M 10', 21);
    see('b', 'J>L 10', 31);
    dispatcher.command({ type: 'close', from: 'L', to: 'M' }, 32);
    expect(routeOf('a1')).toBe('P J L M K S K J P');
    expect(routeOf('b1')).toBe('P J L J K S K J P');
  });

  test('one that overruns its stop line is not waved on into the closure', () => {
    const { dispatcher, see, told } = shiftOn(LOOP, trips, { start: { policy: 'keep-order' } });
    dispatcher.command({ type: 'close', from: 'J', to: 'K', untilSeconds: 3000 }, 0);
    see('a', 'J', 10);
    expect(told('a')).toMatchObject({ mayReach: 1, mayLeave: 0, hold: { reason: 'closed' } });
  });

  test('keep-order waits the closure out', () => {
    const { dispatcher, trip, told } = shiftOn(LOOP, trips, { start: { policy: 'keep-order' } });
    dispatcher.command({ type: 'close', from: 'J', to: 'K', untilSeconds: 3000 }, 0);
    expect(trip('a1').visits[1]).toEqual({ node: 'J', arrive: 3000, depart: 3000 });
    expect(told('a').hold).toMatchObject({
      reason: 'closed',
      node: 'J',
      expectedEndSeconds: 3000,
      expectedWaitSeconds: 2990,
    });
  });
});

describe('a vehicle keeps its claim on the block that it may be in', () => {
  const trouble = (kind, active) => [
    { vehicleId: 'a', atSeconds: 90, trouble: kind, active, detail: 'flat tyre' },
  ];
  const troubles = {
    silent: () => {},
    error: ({ dispatcher }) => dispatcher.report(trouble('error', true), 90),
    connectionLost: ({ dispatcher }) => dispatcher.report(trouble('connectionLost', true), 90),
    offNetwork: ({ see }) => see('a', 'off', 90),
  };

  test.each(Object.keys(troubles))('when it is %s, with an alert that clears', (kind) => {
    const shift = oneInTheLane();
    troubles[kind](shift);
    for (let seconds = 100; seconds < 4000; seconds += 100) shift.see('b', 'P>J 100', seconds);
    expect(shift.told('b').mayLeave).toBe(0);
    expect(shift.alertKeys()).toContain(`${kind}:a`);
    shift.dispatcher.report(trouble('error', false), 4000);
    shift.see('a', 'J>P 10', 4000);
    shift.see('b', 'P>J 100', 4010);
    expect(shift.alertKeys()).toEqual([]);
    expect(shift.told('b').mayLeave).toBeGreaterThanOrEqual(1);
  });

  test('when it is taken out of service there', () => {
    const { dispatcher, told, see } = oneInTheLane();
    dispatcher.command({ type: 'takeOutOfService', vehicleId: 'a' }, 90);
    for (const seconds of [95, 100, 200]) see('a', 'S>K 50', seconds);
    expect(told('b').route).toEqual(['P', 'J', 'P']);
    expect(dispatcher.waitingTrips()).toContainEqual({
      tripId: 'b1',
      vehicleId: 'b',
      reason: expect.stringMatching(/vehicle a stands in the way/),
    });
  });
});

describe("a trip to a site that can't be reached", () => {
  const trips = { a1: '10 P J K S K J P', a2: '200 P J S2 J P' };

  test('waits with its reason while the rest go on, and is driven when the road opens', () => {
    const { scenario, dispatcher, told, alertKeys } = shiftOn(SPUR, trips);
    const changes = dispatcher.command({ type: 'close', from: 'K', to: 'S' }, 0);
    expect(changes.revision.removedTripIds).toEqual(['a1']);
    expect(changes.raisedAlerts).toMatchObject([
      { kind: 'tripWaiting', tripId: 'a1', message: expect.stringMatching(/K → S is closed/) },
    ]);
    expect(told('a').tripId).toBe('a2');
    const drivers = new Drivers(scenario);
    driveUntil(dispatcher, drivers, 1000);
    expect(dispatcher.unfinishedTripIds()).toEqual(['a1']);
    expect(told('a')).toMatchObject({ tripId: 'a1', mayLeave: -1, hold: { reason: 'noWay' } });
    dispatcher.command({ type: 'reopen', from: 'K', to: 'S' }, 1000);
    driveUntil(dispatcher, drivers, 2000);
    expect([dispatcher.isFinished(), alertKeys()]).toEqual([true, []]);
  });

  test('that has begun drives home, and its work waits as a new trip', () => {
    const { scenario, dispatcher, routeOf } = shiftOn(SPUR, trips);
    const drivers = new Drivers(scenario);
    driveUntil(dispatcher, drivers, 15);
    dispatcher.command({ type: 'close', from: 'K', to: 'S' }, 15);
    driveUntil(dispatcher, drivers, 1000);
    expect(routeOf('a1')).toBe('P J P');
    expect(dispatcher.waitingTrips()).toMatchObject([
      { tripId: 'a1 (2)', reason: expect.stringMatching(/closed/) },
    ]);
  });

  test('by any road at all is refused when it is added', () => {
    const scenario = site('P=S P=S2', { a1: '0 P S P' }, { segments: { 'P=S2': { oneWay: true } } });
    const dispatcher = Dispatcher.start(scenario, scheduleOf({ a1: '0 P S P' }), { nowSeconds: 0 });
    expect(() =>
      dispatcher.command({ type: 'addTrip', trip: { id: 'x', vehicle: 'a', site: 'S2' } }, 0),
    ).toThrow(/No road leads/);
  });
});

describe('a vehicle that is not where it should be is not lost', () => {
  test('off its route, it is planned from where it is', () => {
    const { see, told, routeOf, alertKeys, conflicts } = shiftOn(LOOP, {
      a1: '0 P J K S K J P',
      b1: '20 P J L M K S K J P',
    });
    see('a', 'P>J 50', 5);
    expect(see('a', 'L>M 50', 25).revision).toMatchObject({ cause: 'outOfPlace' });
    expect(routeOf('a1')).toBe('P J L M K S K J P');
    expect(told('a').mayReach).toBeGreaterThanOrEqual(3);
    expect([alertKeys(), conflicts()]).toEqual([['offRoute:a'], []]);
    expect(see('a', 'M', 30).clearedAlertKeys).toEqual(['offRoute:a']);
  });

  test('underground with no trip, it is guided to the yard', () => {
    const { see, told } = shiftOn(LOOP, { a1: '500 P J K S K J P' }, { vehicles: { z: {} } });
    see('z', 'L', 5);
    expect(told('z')).toMatchObject({ route: ['L', 'J', 'P'], reachedIndex: 0 });
    see('z', 'J', 15);
    see('z', 'P', 35);
    expect(told('z')).toBeUndefined();
  });

  test('off the network in the yard, or unknown to the shift and in the yard, it is no trouble', () => {
    const { see, alertKeys, told } = shiftOn(LOOP, { a1: '0 P J K S K J P' });
    see('a', 'off', 1);
    see('nobody', 'P', 2);
    expect([alertKeys(), told('a').mayLeave >= 0]).toEqual([[], true]);
  });
});

test('a trip that is called off may still stand at its site to let the one behind it turn', () => {
  const trips = { a1: '0 P J S J P', b1: '5 P J S J P' };
  const { scenario, dispatcher } = shiftOn('P-J J-S', trips, { nodes: { S: { capacity: 2 } } });
  const drivers = new Drivers(scenario);
  driveUntil(dispatcher, drivers, 17);
  for (const tripId of ['a1', 'b1']) dispatcher.command({ type: 'cancelTrip', tripId }, 17);
  driveUntil(dispatcher, drivers, 500);
  expect(dispatcher.unfinishedTripIds()).toEqual([]);
});
