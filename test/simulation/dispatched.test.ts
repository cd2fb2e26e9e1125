import { Dispatcher } from '../../src/dispatch/dispatcher';
import { Random } from '../../src/model/random';
import { driveByDispatch } from '../../src/simulation/dispatched';
import { Drivers } from '../../src/simulation/drivers';
import { runSimulation } from '../../src/simulation/simulation';
import { scheduleOf, site } from '../dispatch/site';
import { realShift } from './real-shift';

test.each([1, 2, 3, 4])('a dispatcher that shows no times drives shift %i as one that does', (seed) => {
  const { scenario, plan, disturbances } = realShift(seed, () => ({}));
  const driven = (showsTimes) => {
    const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0, showsTimes });
    const drivers = new Drivers(scenario, { disturbances, seed });
    driveByDispatch(dispatcher, drivers, new Random(seed), 10);
    return drivers.driven();
  };
  const unwatched = driven(false);
  expect(unwatched.length).toBeGreaterThanOrEqual(plan.trips.length);
  expect(unwatched).toEqual(driven(true));
});

test.each([{}, { lengthMeters: 8 }])('drivers take a measured dwell, with its spread: %j', (realism) => {
  const trips = { a1: '0 P S P' };
  const measuredDwells = [{ kind: 'muck', setSeconds: 20, seconds: 200, spreadPercent: 10, samples: 30 }];
  const scenario = site('P=S', trips, { nodes: { S: { measuredDwells } } });
  const disturbances = { speedNoise: 0, dwellNoise: 0, events: [], ...realism };
  const dwells = Array.from({ length: 30 }, (_, seed) => {
    const run = runSimulation(scenario, scheduleOf(trips), { policy: 'keep-order', disturbances, seed });
    const { arrive, depart } = run.trips[0].visits[1];
    return depart - arrive;
  });
  const mean = dwells.reduce((sum, seconds) => sum + seconds) / dwells.length;
  const deviation = Math.sqrt(
    dwells.reduce((sum, seconds) => sum + (seconds - mean) ** 2, 0) / dwells.length,
  );
  expect(Math.abs(mean - 200)).toBeLessThan(10);
  expect(Math.abs(deviation - 20)).toBeLessThan(7);
});

test('a blast that is due at once waits for a stray vehicle to leave its zone', () => {
  const trips = { a1: '0 P S2 P' };
  const activities = [{ id: 'blast', durationSeconds: 900, closes: [{ from: 'J', to: 'S' }] }];
  const scenario = site('P=S2 P=J J-S', trips, { activities });
  const disturbances = { speedNoise: 0, dwellNoise: 0, events: [], strayVehicles: 1 };
  const run = runSimulation(scenario, scheduleOf(trips), { policy: 'keep-order', disturbances });
  const stray = run.trips.find(({ vehicle }) => vehicle === 'stray 1')!;
  expect(run.breaches).toEqual([]);
  expect(run.activities![0].startSeconds).toBeGreaterThanOrEqual(
    stray.visits.find(({ node }) => node === 'J')!.arrive,
  );
});
