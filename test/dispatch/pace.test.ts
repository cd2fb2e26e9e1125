// What the dispatcher makes of a shift that goes slower or quicker than planned.
import { shiftOn } from './site';

const ROADS = 'P=J J-K K-S J=S2';
const LONG_DWELL = { a1: { dwellSeconds: 1000 } };

/** Trip a1 loads for 1,000 s by the plan, and truly for so long. */
function afterLoadingFor(seconds, trips, options) {
  const shift = shiftOn(ROADS, { a1: '0 P J S2 J P', ...trips }, { work: LONG_DWELL, ...options });
  shift.see('a', 'S2', 20);
  shift.dispatcher.tick(1000);
  shift.see('a', 'S2>J 0', 20 + seconds);
  shift.see('a', 'P', 40 + seconds);
  return shift;
}

test('on a slow day, a trip that would end just before its break starts after it', () => {
  const holdAfter = (seconds) => {
    const vehicles = { b: { offDuty: [{ fromSeconds: 2085, toSeconds: 2500 }] } };
    const { dispatcher, told } = afterLoadingFor(seconds, { b1: '2000 P J K S K J P' }, { vehicles });
    dispatcher.tick(2000);
    return told('b').hold?.reason;
  };
  expect([holdAfter(1000), holdAfter(1200)]).toEqual([undefined, 'offDuty']);
});

test('on a slow day, a vehicle that would be out just before a fixed closure stays out', () => {
  const isLetIn = (seconds) => {
    const closes = [
      { from: 'J', to: 'K' },
      { from: 'K', to: 'S' },
    ];
    const activities = [{ id: 'grading', startSeconds: 2075, durationSeconds: 100, closes }];
    const { dispatcher, told } = afterLoadingFor(seconds, { b1: '2000 P J K S K J P' }, { activities });
    dispatcher.tick(2000);
    return told('b').mayLeave >= 1;
  };
  expect([isLetIn(1000), isLetIn(1200)]).toEqual([true, false]);
});

test('a vehicle whose long loading is done early may leave at once', () => {
  const { see, told, dispatcher } = shiftOn(
    ROADS,
    { a1: '0 P J S2 J P' },
    { work: { a1: { dwellSeconds: 300 } } },
  );
  see('a', 'S2', 20);
  const mayLeaveAt = (seconds) => (dispatcher.tick(seconds), told('a').mayLeave);
  expect(mayLeaveAt(219)).toBe(1);
  expect(mayLeaveAt(220)).toBe(2);
});

describe('searches', () => {
  const loading = () => {
    const shift = shiftOn(ROADS, { a1: '0 P J S2 J P', a2: '100 P J S2 J P' });
    shift.see('a', 'S2', 20);
    const effortAt = (seconds) => {
      shift.dispatcher.tick(seconds);
      const effort = shift.dispatcher.replanEffort();
      if (effort > 0) shift.dispatcher.replanRequest();
      return effort;
    };
    return { ...shift, effortAt };
  };

  test('for small delays get shorter while they win nothing', () => {
    const { effortAt } = loading();
    expect([100, 250, 400, 550, 700, 850].map(effortAt)).toEqual([0, 1, 0.5, 0.25, 0.125, 0.125]);
  });

  test('after a large loss end with one thorough one, when nobody is stalled any more', () => {
    const { effortAt, order } = loading();
    order('hold', 21, { vehicleId: 'a' });
    expect([22, 30].map(effortAt)).toEqual([1, 0]);
    order('release', 40, { vehicleId: 'a' });
    expect([41, 42, 43].map(effortAt)).toEqual([1, 8, 0]);
  });
});
