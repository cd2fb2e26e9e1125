// A vehicle is always somewhere, with or without a trip.
import { placeOf, shiftOn } from './site';

const LANE = 'P-K K-S';
const LOOP = 'P=J J-K K-S J=L L=M M=S';

describe('a vehicle whose trip ends underground keeps its place', () => {
  test('in a single lane, where whoever it blocks waits with that reason and one alert', () => {
    const { see, told, dispatcher, stateOf, restarted } = shiftOn(LANE, {
      a1: '0 P K',
      b1: '100 P K S K P',
      b2: '300 P K S K P',
    });
    see('a', 'K', 10);
    dispatcher.tick(1000);
    expect(stateOf('a').place).toEqual({ node: 'K' });
    expect(told('b')).toMatchObject({ mayLeave: -1, hold: { reason: 'blocked', waitsFor: 'a' } });
    expect(dispatcher.alerts()).toMatchObject([
      { vehicleId: 'a', message: expect.stringMatching(/vehicle a .* at K/) },
    ]);
    expect(dispatcher.expectedEndSeconds()).toBeUndefined();

    const again = restarted(1001);
    again.order('guideVehicle', 1002, { vehicleId: 'a' });
    expect(again.told('a')).toMatchObject({ route: ['K', 'P'], mayLeave: 0, purpose: 'guided' });
    expect(again.told('b').mayLeave).toBe(-1);
    again.drive(1002, 2000);
    expect([again.dispatcher.isFinished(), again.alertKeys()]).toEqual([true, []]);
  });

  test.each([20, 0])('at a face with room for one, where the next is to stand for %s s', (dwellSeconds) => {
    const { see, told, dispatcher } = shiftOn(
      LANE,
      { a1: '0 P K S', b1: '100 P K S K P' },
      { nodes: { S: { capacity: 1 } }, work: { b1: { dwellSeconds } } },
    );
    see('a', 'S', 20);
    dispatcher.tick(1000);
    expect(told('b')).toMatchObject({ mayLeave: -1, hold: { reason: 'blocked', waitsFor: 'a' } });
  });

  test('until its next trip, which the other then follows', () => {
    const { see, told, dispatcher, alertKeys, drive } = shiftOn(LANE, {
      a1: '0 P K',
      b1: '100 P K S K P',
      a2: '500 K P',
    });
    see('a', 'K', 10);
    dispatcher.tick(400);
    expect(told('b')).toMatchObject({ mayLeave: -1, hold: { reason: 'blocked', waitsFor: 'a' } });
    expect(told('a').hold.message).toBe('Wait at K: the trip is not yet due.');
    expect(alertKeys()).toEqual(['unplanned:a']);
    drive(400, 2000);
    expect(dispatcher.isFinished()).toBe(true);
  });

  test('and others are led round it where they can be', () => {
    const { routeOf } = shiftOn(LOOP, { a1: '0 P J K', b1: '100 P J K S K J P' });
    expect(routeOf('b1')).toBe('P J L M S M L J P');
  });

  test('but not before those that were planned to pass first have done so', () => {
    const { see, dispatcher, order, drive } = shiftOn(LANE, { b1: '0 P K S K P', a1: '100 P K' });
    order('hold', 0, { vehicleId: 'b' });
    for (const seconds of [1, 5]) see('b', 'P', seconds);
    order('limitSpeed', 6, { from: 'K', to: 'S', speedLimitKph: 30 });
    order('addTrip', 6, { trip: { id: 'b2', vehicle: 'b', stops: [], to: 'K', earliestStartSeconds: 9000 } });
    order('cancelTrip', 6, { tripId: 'b2' });
    order('release', 200, { vehicleId: 'b' });
    drive(200, 3000);
    expect(dispatcher.unfinishedTripIds()).toEqual([]);
  });
});

test('a vehicle that starts its day in a niche fills it', () => {
  const { told, stateOf, alertKeys } = shiftOn(
    'P=J J=N J=S',
    { a1: '500 N J S J P', b1: '0 P J N' },
    { nodes: { N: { capacity: 1 } } },
  );
  expect([stateOf('a').place, alertKeys()]).toEqual([{ node: 'N' }, ['unplanned:a']]);
  expect(told('b')).toMatchObject({ mayReach: 1, hold: { reason: 'blocked', node: 'N', waitsFor: 'a' } });
});

test('a trip that starts where its vehicle is not has to drive there first', () => {
  const { routeOf, told, drive, dispatcher, conflicts } = shiftOn('P=J J=N J-S', {
    a1: '0 P J N',
    a2: '100 P J S J P',
  });
  expect(routeOf('a2')).toBe('N J P J S J P');
  drive(0, 50);
  expect(told('a')).toMatchObject({ tripId: 'a2', siteIndex: 4, stops: [{ index: 4, node: 'S' }] });
  drive(50, 1000);
  expect([dispatcher.isFinished(), conflicts()]).toEqual([true, []]);
});

describe('a trip with several stops', () => {
  const stops = [
    { node: 'S', dwellSeconds: 20, leavesLoaded: true },
    { node: 'B', notBeforeSeconds: 200 },
    { node: 'S2', dwellSeconds: 20, leavesLoaded: false },
  ];
  const bus = () =>
    shiftOn(
      'P=B B=S B=S2 P=X X=S2',
      { a1: '0 P B S B S2 B P' },
      { work: { a1: { stops } }, vehicles: { a: { loadedSpeedKph: 18 } } },
    );

  test('stands at each, leaves none too soon, and is slower while loaded', () => {
    const { told, drive } = bus();
    expect(told('a')).toMatchObject({
      siteIndex: 2,
      dwellSeconds: 20,
      stops: [{ index: 2 }, { index: 3 }, { index: 4 }],
    });
    const [{ visits }] = drive(0, 1000).driven();
    expect(visits.map(({ arrive, depart }) => [arrive, depart])).toEqual([
      [0, 0],
      [10, 10],
      [20, 40],
      [60, 200],
      [220, 240],
      [250, 250],
      [260, 260],
    ]);
  });

  test('keeps the stops that are left when it is led round a closure', () => {
    const { order, drive, routeOf, told } = bus();
    drive(0, 100);
    order('close', 100, { from: 'B', to: 'S2' });
    expect(routeOf('a1')).toBe('P B S B P X S2 X P');
    expect(told('a').stops.map(({ index }) => index)).toEqual([2, 3, 6]);
  });

  test('that is turned back leaves only the stops that it has not made', () => {
    const { order, drive, dispatcher } = bus();
    drive(0, 100);
    for (const from of ['B', 'X']) order('close', 100, { from, to: 'S2' });
    drive(100, 1000);
    expect(dispatcher.trips().at(-1)).toMatchObject({ id: 'a1 (2)', stops: [{ node: 'S2' }] });
    expect(dispatcher.cancelledTripIds()).toEqual(['a1']);
  });
});

describe('every vehicle counts', () => {
  const ONE = { a1: '0 P K S K P' };

  test('one that the shift lacks holds its lane, and takes back what was permitted there', () => {
    const { see, told, stateOf, dispatcher, restarted } = shiftOn(LANE, ONE);
    expect(told('a').mayLeave).toBeGreaterThanOrEqual(0);
    expect(see('pickup', 'S>K 40', 1).vehiclesToSave).toContain('pickup');
    expect(told('a')).toMatchObject({ mayLeave: -1, hold: { reason: 'blocked', waitsFor: 'pickup' } });
    expect(stateOf('pickup')).toMatchObject({ visitor: true, place: placeOf('S>K 40') });
    expect(dispatcher.alerts()).toMatchObject([
      { vehicleId: 'pickup', message: expect.stringMatching(/on S → K/) },
    ]);
    const again = restarted(2);
    again.see('pickup', 'K>P 50', 20);
    expect(again.told('a').mayLeave).toBe(-1);
    again.see('pickup', 'P', 30);
    expect([again.told('a').mayLeave >= 0, again.alertKeys()]).toEqual([true, []]);
  });

  test('one that is added in mid-shift is seen, and can be given a way in', () => {
    const { order, told } = shiftOn(LANE, { a1: '100 P K S K P' }, { nodes: { S: { capacity: 1 } } });
    order('addVehicle', 1, { vehicle: { id: 'z', kind: 'material', speedKph: 36, loadedSpeedKph: 36 } });
    order('guideVehicle', 2, { vehicleId: 'z', to: 'S' });
    expect(told('z')).toMatchObject({ route: ['P', 'K', 'S'], mayLeave: 1, stops: [] });
    expect(told('a').hold).toMatchObject({ reason: 'blocked', waitsFor: 'z' });
  });

  test('a controller places one by hand, gives it a way out from mid-segment, or clears it', () => {
    const { order, told, stateOf, see } = shiftOn(LANE, { a1: '100 P K S K P' });
    order('placeVehicle', 1, { vehicleId: 'loader', place: placeOf('K>S 30') });
    expect(told('a').hold.waitsFor).toBe('loader');
    order('guideVehicle', 2, { vehicleId: 'loader' });
    expect(told('loader')).toMatchObject({ route: ['K', 'S', 'K', 'P'], reachedIndex: 0 });
    see('a', 'P', 150);
    expect(told('a').mayLeave).toBe(-1);
    order('clearVehicle', 200, { vehicleId: 'loader' });
    expect([stateOf('loader').place, told('a').mayLeave >= 0]).toEqual([undefined, true]);
  });

  test('one of the fleet that does not take the way out that it is offered stays, and is gone round', () => {
    const { see, told, routeOf, alertKeys } = shiftOn(
      LOOP,
      { a1: '200 P J K S K J P' },
      { vehicles: { z: {} } },
    );
    see('z', 'K>S 50', 1);
    expect(told('z').purpose).toBe('wayOut');
    for (let seconds = 5; seconds < 80; seconds += 5) see('z', 'K>S 50', seconds);
    expect([routeOf('a1'), alertKeys()]).toEqual(['P J L M S M L J P', ['unplanned:z']]);
  });

  test('one that drives up to a single lane holds it before it is in, until it is seen to stand', () => {
    const { see, told } = shiftOn('P-K K=L L=S K=S2', { a1: '100 P K S2 K P' });
    see('pickup', 'L>K 10', 98, { standing: true });
    see('pickup', 'L>K 10', 100, { standing: true });
    expect(told('a').mayLeave).toBeGreaterThanOrEqual(0);
    see('pickup', 'L>K 30', 101, { standing: false });
    expect(told('a')).toMatchObject({ mayLeave: -1, hold: { waitsFor: 'pickup' } });
    see('pickup', 'L>K 40', 110, { standing: true });
    expect(told('a').mayLeave).toBeGreaterThanOrEqual(0);
  });

  test('one that turns up ahead on a segment stops the one behind it', () => {
    const { see, told } = shiftOn('P=K K=S', ONE);
    see('a', 'P>K 20', 2);
    see('pickup', 'P>K 70', 3);
    expect(told('a')).toMatchObject({ mayReach: 0, hold: { reason: 'blocked', waitsFor: 'pickup' } });
  });

  test('one that is left from the last shift is where it was left', () => {
    const previous = shiftOn(LANE, { z1: '0 P K' });
    previous.see('z', 'K', 10);
    const { told, stateOf } = shiftOn(LANE, ONE, {
      start: { takeOver: { dispatcher: previous.dispatcher, startsLaterBySeconds: 100 } },
    });
    expect(stateOf('z').place).toEqual({ node: 'K' });
    expect(told('a')).toMatchObject({ mayLeave: -1, hold: { waitsFor: 'z' } });
  });
});

test('a breakdown raises one alert, which names where it is, and leaves the end unknown', () => {
  const trips = Object.fromEntries(
    ['a1', 'b1', 'c1', 'a2', 'b2', 'c2'].map((id, at) => [id, `${100 * at} P K B S B K P`]),
  );
  const { see, order, dispatcher, stateOf } = shiftOn('P-K K-B B-S', trips);
  expect(dispatcher.expectedEndSeconds()).toBe(580);
  see('a', 'K>B 50', 15);
  order('takeOutOfService', 20, { vehicleId: 'a' });
  dispatcher.tick(2000);
  expect(dispatcher.waitingTrips().length).toBeGreaterThan(5);
  expect(dispatcher.alerts()).toMatchObject([
    { vehicleId: 'a', message: expect.stringMatching(/out of service on K → B/) },
  ]);
  expect([dispatcher.expectedEndSeconds(), stateOf('a').latenessSeconds]).toEqual([undefined, 0]);
});
