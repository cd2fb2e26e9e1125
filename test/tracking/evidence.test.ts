import { Dispatcher } from '../../src/dispatch/dispatcher';
import { Random } from '../../src/model/random';
import { Drivers } from '../../src/simulation/drivers';
import { Atlas } from '../../src/tracking/atlas';
import { Evidence, TAP_GRACE_SECONDS } from '../../src/tracking/evidence';
import { locate, sourceOf } from '../../src/tracking/locate';
import { scheduleOf, site } from '../dispatch/site';
import { randomShift } from '../simulation/random-shift';

const TRIPS = { a1: '0 P B S B P', b1: '400 P B S B P' };

/** A single lane of 800 m to a bay, and 400 m on to the face, driven at 10 m/s. `b` waits for `a` to come out. */
function shift(vehicles = {}) {
  const scenario = site('P-B B-S', TRIPS, {
    vehicles,
    nodes: { P: { x: 0, y: 0 }, B: { x: 800, y: 0 }, S: { x: 1200, y: 0 } },
    segments: { 'P-B': { lengthMeters: 800 }, 'B-S': { lengthMeters: 400 } },
  });
  const dispatcher = Dispatcher.start(scenario, scheduleOf(TRIPS), { nowSeconds: 0, policy: 'keep-order' });
  const atlas = new Atlas(scenario);
  let evidence = new Evidence(atlas, dispatcher);
  let bearing;
  return {
    dispatcher,
    restart: () => (evidence = new Evidence(atlas, dispatcher)),
    wait: (seconds) => dispatcher.report(evidence.due(seconds), seconds),
    send(seconds, reading) {
      const placed = locate(atlas, reading, bearing, dispatcher.instruction('a')?.route)!;
      bearing = placed.bearing ?? bearing;
      const { accuracyMeters } = reading;
      const fix = {
        vehicleId: 'a',
        atMs: 1000 * seconds,
        ...placed,
        place: placed.bearing?.place,
        accuracyMeters,
        source: sourceOf(reading),
      };
      dispatcher.report([...evidence.due(seconds), ...evidence.weigh([fix], seconds)], seconds);
    },
    place: () => dispatcher.vehicles()[0].place as any,
    isOver: () => !dispatcher.unfinishedTripIds().includes('a1'),
    alerts: () =>
      dispatcher
        .alerts()
        .filter(({ vehicleId }) => vehicleId === 'a')
        .map(({ kind }) => kind),
  };
}

const on = (from, to, offsetMeters) => ({ from, to, offsetMeters });

function onItsWayOut() {
  const run = shift();
  [on('P', 'B', 0), { node: 'B' }, { node: 'S' }, on('S', 'B', 0), on('B', 'P', 100)].forEach((reading, at) =>
    run.send([0, 80, 120, 400, 450][at], reading),
  );
  return run;
}

/** Where `a` truly is along the tunnel, if nothing holds it up. */
const xAt = (seconds) => Math.max(0, Math.min(10 * seconds, 1200, 2600 - 10 * seconds));

function noiseOf(seed, sigmaMeters) {
  const random = new Random(seed);
  return () =>
    sigmaMeters * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

test.each([
  ['a coarse fix near the portal', 600, { x: 1, y: 2, accuracyMeters: 1500 }],
  ['a jump to the portal', 451, { node: 'P' }],
  ['a jump to its coordinates', 451, { x: 0, y: 0 }],
])('%s frees nothing, and a run of them raises an alert', (_, seconds, reading) => {
  const run = onItsWayOut();
  run.send(seconds, reading);
  run.wait(seconds + 4);
  expect([run.place(), run.alerts().includes('doubt')]).toEqual([on('B', 'P', 100), false]);
  // By the end it could have driven there, but the tracker has only stuck to its story.
  for (let later = 5; later < 200; later += 5) run.send(seconds + later, reading);
  expect([run.isOver(), run.dispatcher.instruction('b')!.mayLeave]).toEqual([false, -1]);
  expect(run.alerts()).toContain('doubt');
  run.send(seconds + 200, on('B', 'P', 300));
  expect([run.place(), run.alerts()]).toEqual([on('B', 'P', 300), []]);
});

test('a jump frees nothing after a restart either, and a person’s word overrules the doubt', () => {
  const run = onItsWayOut();
  run.restart();
  run.send(451, { node: 'P' });
  expect(run.isOver()).toBe(false);
  run.send(452, { node: 'P', byHand: true });
  expect(run.place()).toBeUndefined();
});

test('a possible fix by node is believed at once', () => {
  const run = onItsWayOut();
  run.send(520, { node: 'P' });
  expect(run.isOver()).toBe(true);
});

test('a stale last node is no visit to the face', () => {
  const run = shift();
  run.send(80, { node: 'B' });
  run.send(95, on('B', 'S', 150));
  run.send(135, { node: 'B' });
  expect([run.place(), run.dispatcher.instruction('a')!.reachedIndex]).toEqual([on('B', 'S', 150), 1]);
});

test('a device that repeats its last node until the next is believed', () => {
  const run = shift();
  for (let seconds = 80; seconds < 120; seconds++) run.send(seconds, { node: 'B' });
  run.send(120, { node: 'S' });
  expect(run.place()).toEqual({ node: 'S' });
});

test.each([1, 2, 3, 4, 5])(
  'with 3 m of noise and outliers, a truck is never ahead of itself, and its trip ends (seed %d)',
  (seed) => {
    const run = shift();
    const noise = noiseOf(seed, 3);
    for (let seconds = 0; seconds < 300 && !run.isOver(); seconds++) {
      const outlier = seconds % 17 === 0 ? (seconds < 130 ? 30 : -30) : 0;
      run.send(seconds, { x: xAt(seconds) + noise() + outlier, y: noise() });
      const { from, to, offsetMeters } = run.place() ?? {};
      const [start, end] = [from, to].map((node) => ({ P: 0, B: 800, S: 1200 })[node]);
      if (from)
        expect(offsetMeters).toBeLessThanOrEqual(
          Math.max(0, (xAt(seconds) - start) * Math.sign(end - start)) + 1,
        );
      if (seconds < 260) expect(run.isOver()).toBe(false);
    }
    expect([run.isOver(), run.alerts()]).toEqual([true, []]);
  },
);

test('a truck that waits at the very end of a segment has not reached the node', () => {
  const run = shift();
  const noise = noiseOf(1, 3);
  run.send(0, { x: 0, y: 0 });
  run.send(1, on('P', 'B', 10));
  run.dispatcher.command({ type: 'hold', vehicleId: 'a' }, 1);
  for (let seconds = 2; seconds < 600; seconds++)
    run.send(seconds, { x: Math.min(800, 10 * seconds) + noise(), y: noise() });
  expect([run.place(), run.alerts()]).toEqual([on('P', 'B', 800), []]);
});

test('after a gap in its fixes, a truck is found beyond the next node', () => {
  const run = shift();
  for (const seconds of [0, 1, 2, 3, 4, 100, 101, 102, 103, 104])
    run.send(seconds, { x: xAt(seconds), y: 0 });
  expect([run.place().to, run.alerts()]).toEqual(['S', []]);
});

test('a device that falls silent on arriving has arrived', () => {
  const run = shift();
  for (let seconds = 0; seconds <= 260; seconds++) run.send(seconds, { x: xAt(seconds), y: 0 });
  expect(run.isOver()).toBe(false);
  run.wait(264);
  expect(run.isOver()).toBe(true);
});

test('one poor fix ends no trip, but many do', () => {
  const run = onItsWayOut();
  const noise = noiseOf(1, 10);
  run.send(600, { x: 0, y: 0, accuracyMeters: 20 });
  run.wait(610);
  expect(run.isOver()).toBe(false);
  for (let seconds = 611; seconds < 670; seconds++)
    run.send(seconds, { x: noise(), y: noise(), accuracyMeters: 20 });
  expect(run.isOver()).toBe(true);
});

test('a tap counts after its grace, unless it is taken back', () => {
  const run = onItsWayOut();
  run.send(500, { node: 'P', tap: true });
  run.send(504, { ...on('B', 'P', 100), tap: true });
  run.wait(519);
  expect(run.isOver()).toBe(false);
  run.send(520, { node: 'P', tap: true });
  run.wait(519 + TAP_GRACE_SECONDS);
  expect(run.isOver()).toBe(false);
  run.wait(520 + TAP_GRACE_SECONDS);
  expect(run.isOver()).toBe(true);
});

test.each([1, 2, 3])('the exact fixes of ideal drivers reach dispatch as they are (seed %d)', (seed) => {
  const { scenario, plan, disturbances } = randomShift(seed);
  const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0, policy: 'keep-order' });
  const [drivers, evidence] = [
    new Drivers(scenario, { disturbances, seed }),
    new Evidence(new Atlas(scenario), dispatcher),
  ];
  const [sent, told]: any[][] = [[], []];
  while (!dispatcher.isFinished() && drivers.nowSeconds < 50_000) {
    for (const instruction of dispatcher.instructions()) drivers.instruct(instruction);
    const seconds = drivers.nextSeconds();
    const fixes = drivers.advanceTo(seconds);
    const reports = evidence.weigh(
      fixes.map(({ vehicleId, atSeconds, place }: any) => ({
        vehicleId,
        atMs: 1000 * atSeconds,
        place,
        match: 'stated',
      })),
      seconds,
    );
    sent.push(...fixes);
    told.push(...reports.filter((report) => 'place' in report));
    dispatcher.report(reports, seconds);
  }
  expect([dispatcher.isFinished(), told]).toEqual([true, sent]);
});
