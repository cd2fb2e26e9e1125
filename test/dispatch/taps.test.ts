// A driver who only taps has the same guarantee as one who is tracked.
import { placeOf, shiftOn } from './site';

const BAY = 'P-B B-S';
const IN_AND_OUT = 'P B S B P';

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
