import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '../../src';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { parseDisturbances } from '../../src/simulation/disturbances';
import { equip } from '../../src/simulation/equip';
import { driveUntil, fleetFor } from '../../src/simulation/rehearsal';
import { scheduleOf, site } from '../dispatch/site';
import { root } from '../support/examples';
import { GUARDS } from './guards';
import { faultsOfShift } from './real-shift';

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])(
  'real vehicles and sensors: nobody meets, and all is done (seed %d)',
  (seed) => {
    expect(faultsOfShift(seed).faults).toEqual([]);
  },
);

test.each(GUARDS)('the benchmark can still take out the guard that $name', ({ file, edit: [text] }) => {
  expect(readFileSync(join(root, file), 'utf8')).toMatch(text);
});

describe('a truck that stalls just past a bay', () => {
  const trips = { a1: '0 P B S B P', b1: '0 P2 J B P' };
  const scenario = site('P-B B=S P2=J J=B', trips);
  const schedule: any = scheduleOf(trips);
  const stalled = (policy, lengthMeters) => {
    const events = [{ type: 'stop' as const, vehicle: 'a', atSeconds: 11, forSeconds: 100 }];
    return simulate(scenario, schedule, { policy, disturbances: { lengthMeters, events } });
  };

  test('is met by one that goes by the clock, if its tail is in the lane', () => {
    expect(stalled('timetable', 15).meetings).toMatchObject([
      { kind: 'headOn', node: 'B', vehicleIds: ['a', 'b'] },
    ]);
    expect(stalled('timetable', 5).meetings).toEqual([]);
  });

  test('is not met by one that is dispatched', () => {
    expect(stalled('keep-order', 15)).toMatchObject({ meetings: [], unfinishedTripIds: [] });
  });
});

test('drivers who only tap report from the queue at a stop line, which frees the face behind them', () => {
  const route = 'P J K S K J P';
  const trips = { a1: `0 ${route}`, b1: `12 ${route}`, c1: `24 ${route}`, d1: `30 ${route}` };
  const scenario = site('P=J J-K K=S', trips, { nodes: { S: { capacity: 1 } } });
  // The others queue for the single lane, in which `d` has broken down.
  const events = [{ type: 'stop' as const, vehicle: 'd', atSeconds: 110, forSeconds: 900 }];
  const disturbances = { lengthMeters: 10, tappingShare: 1, events };
  const driven = simulate(scenario, scheduleOf(trips) as any, { policy: 'keep-order', disturbances });
  expect(driven.trips.find(({ id }) => id === 'c1')!.visits[3].arrive).toBeLessThan(500);
  expect(driven).toMatchObject({ meetings: [], unfinishedTripIds: [] });
});

test('an evacuation gets convoys out of a decline whose bays hold one each', () => {
  const route = 'P B1 B2 B3 B4 J K S K J B4 B3 B2 B1 P';
  const trips = Object.fromEntries(
    [...'abcdefg'].map((id, at) => [`${id}1`, `${[0, 1, 10, 11, 20, 21, 22][at]} ${route}`]),
  );
  const scenario = site('P-B1 B1-B2 B2-B3 B3-B4 B4-J J=K K=S', trips, { rules: { followingGapSeconds: 1 } });
  const dispatcher = Dispatcher.start(scenario, scheduleOf(trips), { nowSeconds: 0 });
  const fleet = fleetFor(scenario, dispatcher, {});
  driveUntil(dispatcher, fleet, 25);
  dispatcher.command({ type: 'evacuate' }, 25);
  driveUntil(dispatcher, fleet, 2000);
  expect(dispatcher.vehicles().filter(({ place }) => place)).toEqual([]);
});

describe('on a small network', () => {
  const trips = { a1: '0 P J B S B J P', b1: '80 P J B S B J P' };
  const scenario = site('P=J J-B B-S', trips);

  test('a rehearsal with real vehicles goes on after restarts', () => {
    const disturbances = parseDisturbances({ lengthMeters: 10, instructionDelaySeconds: 2 }, scenario);
    const equipped = equip(scenario, disturbances);
    const dispatcher = Dispatcher.start(equipped, scheduleOf(trips), { nowSeconds: 0 });
    for (let nowSeconds = 0; nowSeconds < 900; nowSeconds += 37) {
      const fleet = fleetFor(equipped, dispatcher, {
        disturbances,
        nowSeconds,
        resume: dispatcher.vehicles(),
      });
      driveUntil(dispatcher, fleet, nowSeconds + 37);
    }
    expect([dispatcher.isFinished(), dispatcher.alerts()]).toEqual([true, []]);
  });

  test('hasty drivers are early, and late instructions make them late', () => {
    const endOf = (disturbances) =>
      simulate(scenario, scheduleOf(trips), { disturbances }).trips[0].visits.at(-1)!.arrive;
    expect(endOf({ fasterShare: 0 })).toBe(80);
    expect(endOf({ fasterShare: 0.5 })).toBeLessThan(80);
    expect(endOf({ instructionDelaySeconds: 5 })).toBe(85);
  });

  test('disturbances that it can’t have are refused', () => {
    const wrong = { positionNoiseMeters: 1, coverageHoles: [{ from: 'P', to: 'S' }] };
    expect(() => parseDisturbances(wrong, scenario)).toThrow(
      /No segment joins "P" and "S".*\n.*needs an x and a y/,
    );
    expect(() => parseDisturbances({ readers: ['Q'] }, scenario)).toThrow(
      /readers\[0\]: There is no node "Q"/,
    );
    expect(() => parseDisturbances({ readers: 'some' }, scenario)).toThrow(/"all", "listed" or a list/);
  });
});
