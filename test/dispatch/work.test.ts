// A drill-and-blast day: the order of work, blasts, breaks, recalls, evacuations and work that changes.
import { InputError } from '../../src/model/fault';
import { shiftOn } from './site';

const FACES = 'P=J J-K K-S J=S2';
const FACE = 'P J K S K J P';
const ZONE = [
  { from: 'J', to: 'K' },
  { from: 'K', to: 'S' },
];

const faultsOf = (work) => {
  try {
    work();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.faults;
  }
};

test('a job that overruns holds what comes after it', () => {
  const { see, told, dispatcher } = shiftOn(
    FACES,
    { a1: `0 ${FACE}`, b1: '40 P J S2 J P' },
    { work: { b1: { after: ['a1'] } } },
  );
  see('a', 'S', 30);
  dispatcher.tick(40);
  see('b', 'J>S2 100', 60);
  dispatcher.tick(5000);
  expect(told('b')).toMatchObject({
    mayReach: 1,
    hold: { reason: 'after', message: 'Wait before S2 until a1 is over.' },
  });
  see('a', 'S>K 10', 5001);
  expect(told('b').mayReach).toBeGreaterThanOrEqual(2);
});

describe('a blast', () => {
  const activities = [{ id: 'blast', durationSeconds: 100, closes: ZONE, after: ['a1'] }];
  const round = () =>
    shiftOn(
      FACES,
      { a1: `0 ${FACE}`, b1: `170 ${FACE}` },
      { activities, work: { b1: { after: ['blast'] } } },
    );
  const start = { activityId: 'blast' };

  test('is refused while anyone is inside or may be, and names them', () => {
    const { see, order, dispatcher } = round();
    expect(faultsOf(() => order('startActivity', 1, start))).toMatchObject([
      { code: 'ZONE_NOT_CLEAR', message: expect.stringMatching(/a may be inside/) },
      { code: 'NOT_READY' },
    ]);
    see('a', 'K>J 50', 65);
    expect(dispatcher.activities()).toMatchObject([{ state: 'clearing', inside: ['a'], waitsFor: [] }]);
    expect(() => order('startActivity', 66, start)).toThrow(/a is inside/);
    see('a', 'J>P 10', 71);
    expect(dispatcher.activities()).toMatchObject([{ state: 'ready', inside: [], unaccountedFor: [] }]);
  });

  test('is never started or released by the clock', () => {
    const { see, order, told, dispatcher, alertKeys, restarted } = round();
    see('a', 'S', 30);
    see('a', 'P', 80);
    dispatcher.tick(170);
    see('b', 'P>J 100', 3000);
    expect(told('b')).toMatchObject({ mayReach: 0, hold: { reason: 'activity', activityId: 'blast' } });
    expect(alertKeys()).toEqual(['activityDue:start:blast']);
    order('startActivity', 3000, start);
    const again = restarted(3001);
    again.see('b', 'P>J 100', 9000);
    expect([again.told('b').mayReach, again.alertKeys()]).toEqual([0, ['activityDue:end:blast']]);
    again.order('endActivity', 9001, start);
    expect(again.told('b').mayLeave).toBeGreaterThanOrEqual(1);
    expect(again.dispatcher.schedule().activities).toEqual([{ id: 'blast', startSeconds: 3000 }]);
  });

  test('can be overruled with a reason, which is kept, and whoever is inside drives out', () => {
    const { see, order, told, dispatcher, alertKeys } = round();
    see('a', 'S', 30);
    see('a', 'S>K 50', 55);
    const { revision } = order('startActivity', 56, { ...start, reason: 'Its tag was left behind' });
    expect(dispatcher.activities()).toMatchObject([
      { state: 'running', overruled: 'Its tag was left behind' },
    ]);
    expect(revision.reason).toMatch(/against Adit's advice.*a is inside.*tag was left/);
    expect([alertKeys(), told('a').mayReach >= 5]).toEqual([['inClosure:a'], true]);
  });

  test('that is running keeps its roads closed in the next shift', () => {
    const previous = round();
    previous.see('a', 'S', 30);
    previous.see('a', 'P', 80);
    previous.order('startActivity', 90, start);
    const takeOver = { dispatcher: previous.dispatcher, startsLaterBySeconds: 100, keepsWork: true };
    const { told, dispatcher, drive, order } = shiftOn(
      FACES,
      { c1: `0 ${FACE}` },
      { vehicles: { b: {} }, start: { takeOver } },
    );
    expect(told('c').mayReach).toBe(0);
    expect(dispatcher.trips().map(({ id }) => id)).toEqual(['c1', 'b1']);
    order('endActivity', 0, start);
    drive(0, 2000);
    expect(dispatcher.isFinished()).toBe(true);
  });
});

test('a fixed closure is cleared in time: a late vehicle that would not be out by then stays out', () => {
  const activities = [{ id: 'grading', startSeconds: 200, durationSeconds: 100, closes: ZONE }];
  const { see, told, dispatcher } = shiftOn(FACES, { a1: '0 P J S2 J P', a2: `70 ${FACE}` }, { activities });
  see('a', 'S2', 20);
  see('a', 'P', 160);
  expect(told('a')).toMatchObject({ tripId: 'a2', hold: { activityId: 'grading' } });
  dispatcher.tick(200);
  expect(dispatcher.activities()).toMatchObject([{ state: 'ready', expectedStartSeconds: 200 }]);
});

test('a trip that would now run into a break starts after it, and others go ahead', () => {
  const vehicles = { a: { offDuty: [{ fromSeconds: 200, toSeconds: 500 }] } };
  const { see, told, dispatcher } = shiftOn(
    FACES,
    { a1: '0 P J S2 J P', a2: `70 ${FACE}`, b1: `170 ${FACE}` },
    { vehicles },
  );
  see('a', 'S2', 20);
  see('a', 'P', 160);
  dispatcher.tick(170);
  expect(told('a')).toMatchObject({ mayLeave: -1, hold: { reason: 'offDuty', expectedEndSeconds: 500 } });
  expect(told('b').mayLeave).toBeGreaterThanOrEqual(0);
});

test('nobody shares a segment with a vehicle that drives alone', () => {
  const mayFollow = (alone) => {
    const { see, told } = shiftOn('P=S', { a1: '0 P S P', b1: '10 P S P' }, { vehicles: { a: { alone } } });
    see('a', 'P>S 50', 5);
    see('b', 'P', 20);
    return told('b').hold?.reason === 'alone' ? told('b').mayLeave : 'yes';
  };
  expect([mayFollow(false), mayFollow(true)]).toEqual(['yes', -1]);
});

test('a detour is one that the vehicle fits', () => {
  const options = { vehicles: { a: { widthMeters: 3 } }, segments: { 'P=K': { maxWidthMeters: 2.6 } } };
  const { order, routeOf } = shiftOn(
    'P=S P=K K=S P=L L=M M=S',
    { a1: '100 P S P', b1: '100 P S P' },
    options,
  );
  order('close', 0, { from: 'P', to: 'S' });
  expect([routeOf('a1'), routeOf('b1')]).toEqual(['P L M S M L P', 'P K S K P']);
});

test('a recall brings a vehicle back in the middle of its dwell', () => {
  const { see, order, told, drive, dispatcher } = shiftOn(
    FACES,
    { a1: `0 ${FACE}` },
    { work: { a1: { dwellSeconds: 3000 } } },
  );
  see('a', 'S', 30);
  order('recall', 100, { vehicleId: 'a' });
  expect(told('a')).toMatchObject({ purpose: 'recall', stops: [], mayLeave: 5 });
  drive(100, 130);
  expect([dispatcher.isFinished(), dispatcher.cancelledTripIds()]).toEqual([true, ['a1']]);
  expect(() => order('recall', 200, { vehicleId: 'a' })).toThrow(/in the yard already/);
});

describe('an evacuation', () => {
  const MINE = 'P-B B-J J=S J=S2 J=N';
  const trips = {
    a1: '0 P B J S J B P',
    p1: '10 P B J S2 J B P',
    c1: '400 P B J S J B P',
    z1: '5000 N J B P',
  };
  function atWork() {
    const work = { a1: { dwellSeconds: 1000 }, p1: { dwellSeconds: 1000 } };
    const shift = shiftOn(MINE, trips, {
      work,
      vehicles: { p: { kind: 'personnel' }, r: { kind: 'personnel' } },
    });
    shift.drive(0, 100);
    return shift;
  }

  test('brings everyone out, people first, holds all work, and then gives it back', () => {
    const { order, dispatcher, drive, told, conflicts } = atWork();
    order('evacuate', 100, { reason: 'Gas' });
    const { vehicles, expectedEndSeconds } = dispatcher.evacuation();
    const byTime = vehicles.toSorted((a, b) => a.expectedOutSeconds - b.expectedOutSeconds);
    expect([byTime[0].vehicleId, vehicles.length, expectedEndSeconds]).toEqual(['p', 3, 150]);
    drive(100, 1000);
    expect(dispatcher.evacuation().vehicles.map(({ out }) => out)).toEqual([true, true, true]);
    expect([told('c').hold.reason, dispatcher.isFinished(), conflicts()]).toEqual(['evacuation', false, []]);
    order('endEvacuation', 1000);
    drive(1000, 9000);
    expect(dispatcher.isFinished()).toBe(true);
    expect(dispatcher.trips().map(({ id }) => id)).toEqual(expect.arrayContaining(['a1 (2)', 'p1 (2)']));
  });

  test('of a zone goes to a refuge, leaves the others at work, and lets only a rescue vehicle in', () => {
    const { order, dispatcher, drive, told, stateOf } = atWork();
    order('evacuate', 100, { zone: [{ from: 'J', to: 'S' }], refuges: ['N'], rescueVehicleId: 'r' });
    expect(dispatcher.evacuation().vehicles).toMatchObject([{ vehicleId: 'a', to: 'N' }]);
    order('addTrip', 101, { trip: { id: 'rescue', vehicle: 'r', site: 'S', dwellSeconds: 600 } });
    drive(101, 500);
    expect(['a', 'p', 'r'].map((id) => stateOf(id).place)).toEqual([
      { node: 'N' },
      { node: 'S2' },
      { node: 'S' },
    ]);
    expect(told('c')).toMatchObject({ mayLeave: -1, hold: { reason: 'evacuation' } });
  });

  test('takes in a vehicle that turns up later', () => {
    const { order, dispatcher, see, told } = atWork();
    order('evacuate', 100);
    see('pickup', 'J>S2 50', 101);
    expect(told('pickup').purpose).toBe('evacuation');
    expect(dispatcher.evacuation().vehicles.map(({ vehicleId }) => vehicleId)).toContain('pickup');
  });
});

describe('work that changes', () => {
  const vehicles = { a: { capacity: 10 }, b: { capacity: 10 }, p: { kind: 'personnel' } };
  const open = () =>
    shiftOn(
      `${FACES} J=P2`,
      {},
      {
        vehicles: Object.fromEntries(
          Object.entries(vehicles).map(([id, own]) => [id, { ...own, home: 'P' }]),
        ),
        start: { staysOpen: true },
      },
    );
  const heap = { id: 'heap', site: 'S', to: 'P2', quantity: 35, dwellSeconds: 20 };

  test('a demand is added, resized and closed, and its trips go on from the tip', () => {
    const { order, dispatcher, drive } = open();
    order('addDemand', 0, { demand: heap });
    expect(dispatcher.trips().map(({ vehicle, from }) => vehicle + from)).toEqual(['aP', 'bP', 'aP2', 'bP2']);
    order('resizeDemand', 1, { demandId: 'heap', quantity: 60 });
    expect(dispatcher.demands()).toMatchObject([{ quantity: 60, planned: 60, carried: 0 }]);
    order('resizeDemand', 2, { demandId: 'heap', quantity: 45 });
    expect(dispatcher.demands()[0].planned).toBe(50);
    drive(2, 100);
    order('closeDemand', 100, { demandId: 'heap' });
    drive(100, 1000);
    expect(dispatcher.demands()).toMatchObject([{ planned: 20, carried: 20, closed: true }]);
    expect([dispatcher.unfinishedTripIds(), dispatcher.isFinished()]).toEqual([[], false]);
  });

  test('a call goes to the vehicle of its kind that can be there soonest', () => {
    const { order, told } = open();
    order('call', 0, { site: 'S', kind: 'muck', dwellSeconds: 600 });
    const { revision } = order('call', 1, { site: 'S2', kind: 'muck' });
    expect(revision.reason).toMatch(/Vehicle b was called to S2/);
    expect(told('p')).toBeUndefined();
    expect(() => order('call', 2, { site: 'S', kind: 'material' })).toThrow(/No material vehicle/);
  });

  test('a new trip gets all its faults at once, with their paths', () => {
    const trip = {
      id: 'x',
      vehicle: 'q',
      from: 'P',
      stops: [{ node: 'S', dwellSeconds: -1 }, { node: 'Q' }],
      after: ['nothing'],
    };
    const paths = faultsOf(() => open().order('addTrip', 0, { trip })).map(({ path }) => path.join('.'));
    expect(paths.sort()).toEqual(['after.0', 'stops.0.dwellSeconds', 'stops.1.node', 'vehicle']);
  });

  test("a search's offer can move a demand's trip to another vehicle", () => {
    const { order, dispatcher, trip } = open();
    order('takeOutOfService', 0, { vehicleId: 'b' });
    order('addDemand', 0, { demand: { ...heap, site: 'S2', quantity: 20, dwellSeconds: 300 } });
    order('returnToService', 0, { vehicleId: 'b' });
    const [first, second] = dispatcher.schedule().trips;
    const visits = first.visits.map(({ node, arrive, depart }) => ({
      node,
      arrive: arrive + 20,
      depart: depart + 20,
    }));
    expect(dispatcher.offer([first, { ...second, vehicle: 'b', visits }], 0).revision.cause).toBe('replan');
    expect(trip(second.id)).toMatchObject({
      vehicle: 'b',
      visits: [{ node: 'P' }, {}, {}, {}, { node: 'P2' }],
    });
  });
});
