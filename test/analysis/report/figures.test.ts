import { figuresOf } from '../../../src/analysis/report/figures';
import { NoteTaker } from '../../../src/analysis/report/note-taker';
import { recordOf, recordOfDispatcher } from '../../../src/analysis/report/record';
import { stretchesOf } from '../../../src/analysis/report/stretches';
import { Dispatcher } from '../../../src/dispatch/dispatcher';
import { Random } from '../../../src/model/random';
import { solve } from '../../../src/planning/solve';
import { randomScenario } from '../../support/random-scenario';
import { startDriving } from './drive';
import { muckTrip, plannedSite } from './site';
import { lostOf, NO_TIME, timesOf } from './time-sheet';

function drive(changes = {}, settings = {}) {
  const { scenario, plan } = plannedSite(changes);
  return startDriving(scenario, plan, settings);
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const twoTrucks = { trips: [muckTrip('a', 'A'), muckTrip('b', 'B', { earliestStartSeconds: 20 })] };
const breakdown = { type: 'stop', vehicle: 'A', atSeconds: 52, forSeconds: 203 };

/** All drive at one speed. To itself, a driver behind a slower one waits; to any onlooker it drives. */
function randomShift(seed, noise = {}) {
  const drawn = randomScenario(seed, { nodes: 8, vehicles: 4, tripsEach: 2, demands: seed % 2 });
  const vehicles = drawn.vehicles.map((vehicle) => ({ ...vehicle, speedKph: 15, loadedSpeedKph: 15 }));
  const scenario = { ...drawn, vehicles, rules: { ...drawn.rules, timeStepSeconds: 1 } };
  const [plan] = solve(scenario, { iterations: 10, seed }).front;
  const random = new Random(seed);
  const events = scenario.segments.slice(0, 2).map(({ from, to }) => ({
    ...{ type: 'close', from, to, forSeconds: 400 },
    atSeconds: random.below(plan.makespanSeconds / 2),
  }));
  return startDriving(scenario, plan, { seed, events, policy: seed % 3 ? 'repair' : 'keep-order', ...noise });
}

describe("against the drivers' own time sheets", () => {
  test('on random sites with closures, every second is the same', () => {
    const causes = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
      const shift = randomShift(seed);
      const { vehicles, losses } = shift.finish();
      expect([seed, timesOf(vehicles), lostOf(losses)]).toEqual([
        seed,
        shift.sheet.vehicles,
        shift.sheet.lost,
      ]);
      return losses.map(({ cause }) => cause);
    });
    expect(causes).toEqual(expect.arrayContaining(['closed', 'following', 'oncoming']));
  });

  test.each([1, 2, 3])('with slow drivers, site %i has under 2%% of its time in the wrong part', (seed) => {
    const shift = randomShift(seed, { speedNoise: 0.3, dwellNoise: 0.4 });
    const { vehicles, seconds } = shift.finish();
    const errors = Object.entries<any>(timesOf(vehicles)).flatMap(([id, times]) => {
      expect(sum(Object.values(times))).toBe(seconds);
      return Object.keys(times).map((use) => Math.abs(times[use] - shift.sheet.vehicles[id][use]));
    });
    expect(sum(errors) / 2).toBeLessThan(0.02 * seconds * vehicles.length);
  });

  test('a breakdown on the road, and the queue behind it', () => {
    const shift = drive(twoTrucks, { events: [breakdown] });
    const { vehicles, losses } = shift.finish();
    expect(timesOf(vehicles)).toEqual(shift.sheet.vehicles);
    expect(lostOf(losses)['J → BAY: stopped']).toBe(203);
  });
});

test.each([
  ['noisy trackers', { positionNoiseMeters: 1, instructionDelaySeconds: 2 }, { stopped: 203 }],
  ['only readers', { readers: 'all' }, { silent: 203 }],
])('with %s, a standstill of 203 s is not taken for driving', (_, sensors, expected) => {
  const { vehicles, losses, seconds } = drive({}, { ...sensors, events: [breakdown] }).finish();
  const [[cause, lostSeconds]] = Object.entries(expected);
  expect(Math.abs(losses.find((loss) => loss.cause === cause)!.seconds - lostSeconds)).toBeLessThan(15);
  expect(Math.abs(vehicles[0].drivingSeconds - 200)).toBeLessThan(20);
  expect(sum(Object.values(timesOf(vehicles).A))).toBe(seconds);
});

test('a wait counts where the arrival after it is known only from a later sighting', () => {
  const { scenario, plan } = plannedSite();
  const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0 });
  const taker = new NoteTaker(dispatcher);
  const see = (atSeconds, node) =>
    taker.hear(dispatcher.report([{ vehicleId: 'A', atSeconds, place: { node } }], atSeconds));
  see(40, 'J');
  const notes: any[] = [
    ...taker.take().filter(({ topic }) => topic !== 'hold'),
    { vehicleId: 'A', atSeconds: 45, topic: 'hold', state: { reason: 'oncoming', tripId: 'a', event: 4 } },
    { vehicleId: 'A', atSeconds: 380, topic: 'hold' },
  ];
  see(430, 'FACE');
  const { losses } = figuresOf(recordOfDispatcher(scenario, plan, dispatcher, notes, 430));
  expect(lostOf(losses)).toEqual({ 'J → BAY: oncoming': 300 });
});

test('a slow drive that nothing held is all driving, and is measured', () => {
  const shift = drive({}, { speedNoise: 1, dwellNoise: 0.4 });
  const { vehicles, losses } = shift.finish();
  expect(losses).toEqual([]);
  expect(vehicles[0].drivingSeconds).toBeGreaterThan(240);
  expect(new Set(stretchesOf(shift.record()).map(({ basis }) => basis))).toEqual(new Set(['measured']));
});

test('between trips a vehicle is idle, but for when a controller holds it', () => {
  const trips = [
    muckTrip('a', 'A', { turnaroundSeconds: 30 }),
    muckTrip('a2', 'A', { earliestStartSeconds: 400 }),
  ];
  const shift = drive({ trips });
  shift.command(350, { type: 'hold', vehicleId: 'A' });
  shift.command(450, { type: 'release', vehicleId: 'A' });
  const { vehicles, faceWaits } = shift.finish();
  expect(timesOf(vehicles).A).toEqual({ ...NO_TIME, driving: 400, loading: 120, held: 100, idle: 90 });
  expect(vehicles[0]).toMatchObject({ turnaroundSeconds: 30, totalSeconds: 710, loads: 2, tonnes: 40 });
  expect(faceWaits).toEqual([
    { node: 'FACE', waitingSeconds: 250, plannedWaitingSeconds: 200, servedSeconds: 120 },
  ]);
});

test('a face does not wait for a truck before its blast is over', () => {
  const activities = [{ id: 'blast', durationSeconds: 300, closes: [{ from: 'BAY', to: 'FACE' }] }];
  const { faceWaits } = drive({ activities, trips: [muckTrip('a', 'A', { after: ['blast'] })] }).finish();
  expect(faceWaits).toMatchObject([{ waitingSeconds: 20, plannedWaitingSeconds: 20 }]);
});

test('a trip counts for the vehicle that drove it, and one out of service is broken down', () => {
  const shift = drive({ trips: [muckTrip('a', 'A', { earliestStartSeconds: 50 })] });
  shift.command(10, { type: 'takeOutOfService', vehicleId: 'A' });
  const { vehicles, faces, seconds } = shift.finish();
  expect(faces).toMatchObject([{ loads: 1, tonnes: 12.5, plannedLoads: 1, plannedTonnes: 20 }]);
  expect(vehicles.map(({ loads }) => loads)).toEqual([0, 1, 0]);
  expect(timesOf(vehicles).A).toEqual({ ...NO_TIME, idle: 10, brokenDown: seconds - 10 });
});

test('a truck that is recalled while it loads has carried nothing', () => {
  const shift = drive();
  shift.command(120, { type: 'recall', vehicleId: 'A' });
  const { faces, vehicles, trips } = shift.finish();
  expect([trips, faces[0].loads]).toEqual([0, 0]);
  expect(vehicles[0]).toMatchObject({ drivingSeconds: 200, loadingSeconds: 20 });
});

test('a machine with no capacity carries no load, and no face waits for it', () => {
  const vehicles = [
    { id: 'RIG', kind: 'material', speedKph: 18 },
    { id: 'A', speedKph: 18 },
  ];
  const { faces, faceWaits } = drive({
    vehicles,
    trips: [muckTrip('drill', 'RIG', { site: 'S' }), muckTrip('a', 'A')],
  }).finish();
  expect(faces).toMatchObject([{ node: 'FACE', loads: 1, tonnes: 0, unweighedLoads: 1 }]);
  expect(faceWaits).toMatchObject([{ node: 'FACE' }]);
});

describe('concrete', () => {
  const pour = {
    id: 'pour',
    site: 'S',
    kind: 'material',
    quantity: 16,
    loadedLeg: 'outbound',
    dwellSeconds: 60,
  };
  const concrete = { trips: [], demands: [{ ...pour, maxLoadedSeconds: 150, maxGapSeconds: 130 }] };

  test('is late while it is still on board, and by more once it is delivered', () => {
    const shift = drive(concrete, {
      events: [{ type: 'stop', vehicle: 'MIXER', atSeconds: 20, forSeconds: 300 }],
    });
    shift.until(200);
    expect(shift.figures().late).toMatchObject([{ deadline: 'maxLoaded', lateSeconds: 50, isOpen: true }]);
    const { late, faces, faceWaits } = shift.finish();
    expect(late).toMatchObject([{ vehicleId: 'MIXER', node: 'S', lateSeconds: 270, isOpen: false }]);
    expect(faces).toMatchObject([{ node: 'S', direction: 'in', loads: 2, tonnes: 16 }]);
    expect(faceWaits).toMatchObject([{ node: 'S', waitingSeconds: 120 }]);
  });

  test('leaves a gap in a pour that the next load has not yet reached', () => {
    const shift = drive(concrete);
    shift.command(170, { type: 'hold', vehicleId: 'MIXER' });
    shift.until(300);
    expect(shift.figures().late).toMatchObject([{ deadline: 'maxGap', lateSeconds: 50, isOpen: true }]);
  });
});

test('a vehicle that falls silent on a trip is not seen, from when it is overdue', () => {
  const { scenario, plan } = plannedSite();
  const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0 });
  const taker = new NoteTaker(dispatcher);
  const place = { from: 'P', to: 'J', offsetMeters: 50 };
  taker.hear(dispatcher.report([{ vehicleId: 'A', atSeconds: 10, place }], 10));
  for (let seconds = 20; seconds <= 600; seconds += 10) taker.hear(dispatcher.tick(seconds));
  const { vehicles, faceWaits } = figuresOf(
    recordOfDispatcher(scenario, plan, dispatcher, taker.take(), 600),
  );
  expect(timesOf(vehicles).A).toEqual({ ...NO_TIME, driving: 40, unseen: 560 });
  expect(faceWaits[0].waitingSeconds).toBe(600);
});

test.each([
  ['on the way in', 50, [0, 1]],
  ['on the way out', 200, [1, 0]],
])('a load whose truck the next shift takes over %s counts once', (_, atSeconds, expected) => {
  const first = drive();
  first.until(atSeconds);
  const { scenario, plan } = plannedSite({ trips: [muckTrip('b', 'B', { earliestStartSeconds: 900 })] });
  const takeOver = { dispatcher: first.dispatcher, startsLaterBySeconds: atSeconds };
  const next = Dispatcher.start(scenario, plan, { nowSeconds: 0, takeOver });
  for (const [node, seconds] of [
    ['FACE', 100],
    ['BAY', 180],
    ['P', 260],
  ] as const) {
    const nowSeconds = seconds - atSeconds;
    if (nowSeconds > 0) next.report([{ vehicleId: 'A', atSeconds: nowSeconds, place: { node } }], nowSeconds);
  }
  const second = figuresOf(
    recordOf({
      ...{ planned: { scenario, schedule: plan }, plan: next.savePlan(), notes: [], untilSeconds: 300 },
      vehicles: [next.saveVehicle('A')],
      additions: [{ id: 'a', revision: 0, atSeconds: 0 }],
    }),
  );
  const both = [first.figures().vehicles[0], second.vehicles[0]];
  expect(both.map(({ loads }) => loads)).toEqual(expected);
  expect(sum(both.map(({ drivingSeconds }) => drivingSeconds))).toBe(200);
});
