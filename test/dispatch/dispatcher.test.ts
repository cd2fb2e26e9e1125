import { Dispatcher } from '../../src/dispatch/dispatcher';
import { InputError } from '../../src/model/fault';
import { solve } from '../../src/planning/solve';
import { Drivers, driveUntil } from '../../src/simulation/rehearsal';
import { example } from '../support/examples';
import { byHand, scheduleOf, shiftOn, site } from './site';

const LOOP = 'P=J J=K K=S J=L L=M M=K';
const ROUND = 'P J K S K J P';

describe("on the paper's case", () => {
  const scenario = example('xie-2026');
  const [plan] = solve(scenario, { iterations: 300 }).front;

  test('the first revision of a schedule with no conflict is that schedule', () => {
    const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: -90.5 });
    expect(plan.conflicts.total).toBe(0);
    expect(dispatcher.schedule()).toMatchObject({ trips: plan.trips });
    expect(dispatcher.instructions().filter(({ mayLeave }) => mayLeave >= 0)).toEqual([]);
  });

  test('ten minutes in, any vehicle that first reports three minutes late is shown so, with no conflict', () => {
    const cases = plan.trips.flatMap(({ id, visits }) =>
      visits
        .slice(1, 6)
        .flatMap(({ node, arrive }, at) =>
          arrive + 180 <= 600 ? [{ id, node, index: at + 1, atSeconds: arrive + 180 }] : [],
        ),
    );
    expect(cases.length).toBeGreaterThan(5);
    for (const { id, node, index, atSeconds } of cases) {
      const { dispatcher, trip, conflicts } = byHand(
        scenario,
        Dispatcher.start(scenario, plan, { nowSeconds: 600.2 }),
      );
      const fixes = [{ vehicleId: id, atSeconds, place: { node } }];
      expect(dispatcher.report(fixes, 600.4).revision.changedTripIds).toContain(id);
      expect(trip(id).visits[index]).toEqual({ node, arrive: atSeconds, depart: atSeconds });
      expect(conflicts()).toEqual([]);
      expect(dispatcher.report(fixes, 602)).toMatchObject({
        revision: undefined,
        instructions: [],
        vehiclesToSave: [],
      });
    }
  });
});

describe('revisions', () => {
  test('a shift that runs to plan has only its first and its last', () => {
    const { scenario, dispatcher } = shiftOn(LOOP, {
      a1: `0 ${ROUND}`,
      b1: `20 ${ROUND}`,
      a2: `200 ${ROUND}`,
    });
    driveUntil(dispatcher, new Drivers(scenario), 1000);
    expect(dispatcher.revision()).toMatchObject({ number: 1, cause: 'finish', changedTripIds: [] });
    expect(dispatcher.instructions()).toEqual([]);
  });

  test('a delay moves those behind, and says who caused it', () => {
    const { see, trip, dispatcher } = shiftOn(LOOP, {
      a1: `0 ${ROUND}`,
      b1: `20 ${ROUND}`,
      c1: `900 ${ROUND}`,
    });
    const { revision } = see('a', 'J', 100.2);
    expect(revision).toMatchObject({
      number: 1,
      cause: 'delay',
      changedTripIds: ['a1', 'b1'],
      reason: expect.stringMatching(/^Vehicle a .* 90 s later/),
    });
    expect(trip('a1').visits[1]).toEqual({ node: 'J', arrive: 100, depart: 100 });
    expect(dispatcher.vehicles()[0]).toMatchObject({
      place: { node: 'J' },
      tripId: 'a1',
      loaded: false,
      latenessSeconds: 90,
    });
  });

  test('a prediction keeps its key while the delay grows', () => {
    const { see, dispatcher } = shiftOn('P=J J=S2 J-K K-S', { a1: `0 ${ROUND}`, b1: `70 ${ROUND}` });
    expect(dispatcher.predictedConflicts()).toEqual([]);
    see('a', 'S', 30);
    const keys = [65, 85].map((seconds) => {
      see('a', 'S', seconds);
      return dispatcher.predictedConflicts().find(({ kind }) => kind === 'headOn').key;
    });
    expect(keys[0]).toBe(keys[1]);
  });

  test.each([
    ['0', true],
    ['400', false],
  ])(
    'a predicted overtaking, with a third that starts at %s s, is a head-on risk: %s',
    (start, headOnRisk) => {
      const trips = { a1: '0 P S P', b1: '55 P S P', c1: `${start} P2 S P` };
      const { see, dispatcher } = shiftOn('P=S P2=S', trips, { vehicles: { a: { speedKph: 9 } } });
      see('a', 'P>S 5', 32);
      const overtakings = dispatcher.predictedConflicts().filter(({ kind }) => kind === 'overtaking');
      expect(overtakings).toMatchObject([{ vehicleIds: ['b', 'a'], headOnRisk }]);
    },
  );
});

describe('positions', () => {
  test('a fix at the portal does not start a trip, nor end one that has not begun', () => {
    const { see, told } = shiftOn(LOOP, { a1: `0 ${ROUND}`, b1: `5 ${ROUND}` });
    for (const where of ['P', 'P>J 1', 'J>P 99', 'P']) see('a', where, 200);
    expect(told('a')).toMatchObject({ tripId: 'a1', reachedIndex: -1 });
    expect(told('b')).toMatchObject({
      mayLeave: -1,
      mayReach: 0,
      hold: { reason: 'following', waitsFor: 'a' },
    });
  });

  test('a vehicle that is seen only at its site and back in the yard gets round', () => {
    const { see, told, dispatcher, trip } = shiftOn(LOOP, { a1: `0 ${ROUND}` });
    dispatcher.tick(10);
    expect(told('a').mayReach).toBeGreaterThanOrEqual(3);
    see('a', 'S', 30);
    dispatcher.tick(60);
    expect(told('a').mayReach).toBe(6);
    see('a', 'P', 90);
    expect(trip('a1').visits.map(({ arrive }) => arrive)).toEqual([0, 10, 20, 30, 70, 80, 90]);
    expect(dispatcher.isFinished()).toBe(true);
  });

  test('a fix older than the latest, or a little behind it, moves nobody back', () => {
    const { see, told, dispatcher, alertKeys } = shiftOn(LOOP, { a1: `0 ${ROUND}` });
    see('a', 'J>K 2', 11);
    see('a', 'P>J 99', 11.1);
    see('a', 'J>L 1', 11.2);
    dispatcher.report([{ vehicleId: 'a', atSeconds: 3, place: { node: 'M' } }], 12);
    expect([told('a').reachedIndex, alertKeys()]).toEqual([1, []]);
  });

  test('others go round a vehicle that is seen to have stopped, and it goes on when it moves', () => {
    const { see, told, routeOf, alertKeys, dispatcher } = shiftOn(LOOP, {
      a1: `0 ${ROUND}`,
      b1: '60 P J L M K S K M L J P',
    });
    for (let seconds = 12; seconds <= 70; seconds += 2) see('a', 'J>K 20', seconds);
    expect(alertKeys()).toEqual(['stopped:a']);
    expect(dispatcher.revision().cause).toBe('replan');
    expect([told('a').mayReach, told('b').mayLeave >= 1, routeOf('a1')]).toEqual([1, true, ROUND]);
    expect(see('a', 'J>K 40', 72).clearedAlertKeys).toEqual(['stopped:a']);
    expect(dispatcher.wantsReplan()).toBe(true);
  });
});

describe('commands', () => {
  test('withdrawn road stays reserved until the vehicle is seen to have stopped', () => {
    const { see, told, dispatcher } = shiftOn(LOOP, { a1: `0 ${ROUND}`, b1: '20 P J L M K S K M L J P' });
    see('a', 'J>K 10', 11);
    dispatcher.command({ type: 'hold', vehicleId: 'a' }, 11);
    expect(told('a')).toMatchObject({ mayReach: 1, hold: { reason: 'held' } });
    dispatcher.tick(21);
    see('b', 'M>K 100', 60);
    dispatcher.tick(100);
    expect(told('b')).toMatchObject({ mayReach: 3, hold: { reason: 'reserved', waitsFor: 'a' } });
    see('a', 'J>K 50', 101);
    expect(told('b').mayReach).toBe(3);
    see('a', 'J>K 50', 105);
    expect(told('b').mayReach).toBeGreaterThan(3);
  });

  test('stopping everyone takes back all permissions, and resuming gives them again', () => {
    const { see, dispatcher } = shiftOn(LOOP, { a1: `0 ${ROUND}`, b1: `10 ${ROUND}` });
    see('a', 'J>K 10', 11);
    dispatcher.tick(30);
    const reach = () => dispatcher.instructions().map(({ mayLeave }) => mayLeave);
    expect(dispatcher.command({ type: 'stopAll' }, 30).instructions).toEqual(['a', 'b']);
    dispatcher.tick(500);
    expect(reach()).toEqual([1, -1]);
    dispatcher.command({ type: 'resumeAll' }, 500);
    expect(reach().every((index, at) => index > [1, -1][at])).toBe(true);
  });

  test('the trips of a vehicle out of service go to others of its kind, and come back', () => {
    const trips = { a1: `100 ${ROUND}`, a2: `300 ${ROUND}`, p1: `0 ${ROUND}` };
    const { dispatcher, trip } = shiftOn(LOOP, trips, { vehicles: { b: {}, p: { kind: 'personnel' } } });
    const drivers = () => Object.keys(trips).map((id) => trip(id)?.vehicle);
    for (const vehicleId of ['a', 'p']) dispatcher.command({ type: 'takeOutOfService', vehicleId }, 0);
    expect(drivers()).toEqual(['b', 'b', undefined]);
    expect(dispatcher.waitingTrips()).toEqual([
      { tripId: 'p1', vehicleId: 'p', reason: 'Vehicle p is out of service.' },
    ]);
    for (const vehicleId of ['a', 'p']) dispatcher.command({ type: 'returnToService', vehicleId }, 10);
    expect(drivers()).toEqual(['a', 'a', 'p']);
  });

  test('an added trip is driven, and a cancelled one is not', () => {
    const { dispatcher, routeOf, told, see } = shiftOn(LOOP, { a1: `0 ${ROUND}`, b1: `30 ${ROUND}` });
    dispatcher.command({ type: 'cancelTrip', tripId: 'a1' }, 0);
    expect([routeOf('a1'), told('a').mayLeave]).toEqual([undefined, -1]);
    dispatcher.command(
      { type: 'addTrip', trip: { id: 'x', vehicle: 'a', site: 'L', earliestStartSeconds: 200 } },
      0,
    );
    expect(routeOf('x')).toBe('P J L J P');
    dispatcher.tick(30);
    see('b', 'P>J 50', 35);
    dispatcher.command({ type: 'cancelTrip', tripId: 'b1' }, 35);
    expect(routeOf('b1')).toBe('P J P');
  });

  test('a speed limit reaches the driver and the expected times, until it ends', () => {
    const { dispatcher, told, trip } = shiftOn(LOOP, { a1: `0 ${ROUND}` });
    dispatcher.command({ type: 'limitSpeed', from: 'K', to: 'J', speedLimitKph: 9, untilSeconds: 50 }, 0);
    expect(told('a').speedLimits).toContainEqual({ from: 'J', to: 'K', speedLimitKph: 9 });
    expect(trip('a1').visits.map(({ arrive }) => arrive)).toEqual([0, 10, 50, 60, 90, 100, 110]);
    dispatcher.tick(50);
    expect(told('a').speedLimits).toEqual([]);
  });

  test.each([
    [{ type: 'close', from: 'J', to: 'S' }, /No segment joins/],
    [{ type: 'close', from: 'J', to: 'Q' }, /no node "Q"/],
    [{ type: 'close', from: 'J', to: 'K', untilSeconds: 5 }, /must be in the future/],
    [{ type: 'limitSpeed', from: 'J', to: 'K', speedLimitKph: 0 }, /at least/],
    [{ type: 'reopen', from: 'J', to: 'K' }, /no restriction/],
    [{ type: 'hold', vehicleId: 'q' }, /no vehicle "q"/],
    [{ type: 'cancelTrip', tripId: 'q' }, /no trip "q"/],
    [{ type: 'addTrip', trip: { id: 'a1', vehicle: 'a', site: 'S' } }, /already/],
    [{ type: 'addTrip', trip: { id: 'x', vehicle: 'a', site: 'S', dwellSeconds: -1 } }, /dwellSeconds/],
    [{ type: 'addTrip', trip: { id: 'x', vehicle: 'a', site: 'P' } }, /also where/],
  ])('%j is refused and changes nothing', (command: any, message) => {
    const { dispatcher } = shiftOn(LOOP, { a1: `0 ${ROUND}` }, { start: { nowSeconds: 10 } });
    const state = () => JSON.stringify([dispatcher.savePlan(), dispatcher.saveVehicle('a')]);
    const before = state();
    expect(() => dispatcher.command(command, 10)).toThrow(InputError);
    expect(() => dispatcher.command(command, 10)).toThrow(message);
    expect(state()).toBe(before);
  });
});

test('personnel go first where that costs the shift nothing', () => {
  const trips = { a1: `0 ${ROUND}`, p1: `2 ${ROUND}`, z1: `900 ${ROUND}` };
  const startOf = (kind) => shiftOn(LOOP, trips, { vehicles: { p: { kind } } }).trip('p1').visits[1].arrive;
  expect([startOf('muck'), startOf('personnel')]).toEqual([20, 12]);
});

describe('a new shift', () => {
  const SPUR = 'P=J J=S2 J-K K-S';
  const trips = { a1: `0 ${ROUND}`, b1: `100 ${ROUND}` };
  const next = (previous, roads = SPUR, own = { b1: `0 ${ROUND}`, a1: `100 ${ROUND}` }) =>
    shiftOn(roads, own, {
      start: { takeOver: { dispatcher: previous.dispatcher, startsLaterBySeconds: 55 } },
    });

  test('takes over a vehicle that is underground, with its permission, and the restrictions in force', () => {
    const previous = shiftOn(SPUR, trips);
    previous.see('a', 'S', 30);
    previous.see('a', 'S>K 50', 55);
    previous.dispatcher.command({ type: 'close', from: 'J', to: 'S2', untilSeconds: 155 }, 55);
    const { told, dispatcher, conflicts, scenario } = next(previous);
    const { route, mayLeave } = previous.told('a');
    expect(told('a')).toMatchObject({ tripId: 'a1 (last shift)', route, mayLeave });
    expect(told('b')).toMatchObject({ mayLeave: 0, hold: { waitsFor: 'a' } });
    expect(dispatcher.restrictions()).toMatchObject([{ type: 'close', untilSeconds: 100 }]);
    expect(conflicts()).toEqual([]);
    driveUntil(dispatcher, new Drivers(scenario, { resume: dispatcher.vehicles() }), 1000);
    expect(dispatcher.isFinished()).toBe(true);
  });

  test('also one that it does not list, on a network that has been edited', () => {
    const previous = shiftOn(SPUR, trips);
    previous.see('a', 'J>K 50', 15);
    const { told } = next(previous, 'P=J J=S2 J-K', { b1: '0 P J S2 J P' } as any);
    expect(told('a').route).toEqual(['J', 'K', 'J', 'P']);
  });
});

test("a schedule that doesn't fit the scenario, or a saved shift of a newer release, is refused", () => {
  const scenario = site(LOOP, { a1: `0 ${ROUND}` });
  expect(() => Dispatcher.start(scenario, scheduleOf({ a1: '0 P K S K J P' }), { nowSeconds: 0 })).toThrow(
    /no segment joins/,
  );
  const dispatcher = Dispatcher.start(scenario, scheduleOf({ a1: `0 ${ROUND}` }), { nowSeconds: 0 });
  const plan = { ...dispatcher.savePlan(), formatVersion: 3 };
  const saved = {
    plan,
    vehicles: [dispatcher.saveVehicle('a')],
    revision: dispatcher.revision(),
    schedule: dispatcher.schedule(),
  };
  expect(() => Dispatcher.restore(scenario, saved, 0)).toThrow(/newer release/);
});
