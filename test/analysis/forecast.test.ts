import { forecastRound, withoutPause } from '../../src/analysis/forecast/forecaster';
import { Futures } from '../../src/analysis/forecast/futures';
import { prospectOf } from '../../src/analysis/forecast/prospect';
import { updatedExperience } from '../../src/analysis/forecast/experience';
import { updatedWatches } from '../../src/analysis/forecast/warnings';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { isSeen } from '../../src/dispatch/journey';
import { solve } from '../../src/planning/solve';
import { randomWork } from '../support/random-work';
import { smallSite } from '../support/small-site';
import { shiftOnSite, trueSite } from '../support/true-site';

/** A takes eight loads from S, in 140 s each: the last is over after 1,080 s. B has one trip on roads of its own. */
function heap(demand = {}, changes = {}) {
  return smallSite({
    vehicles: [
      { id: 'A', speedKph: 18, capacity: 1 },
      { id: 'B', speedKph: 18, kind: 'material' },
    ],
    trips: [{ id: 'far', vehicle: 'B', from: 'FACE', to: 'N', stops: [{ node: 'BAY', dwellSeconds: 600 }] }],
    demands: [{ id: 'heap', site: 'S', quantity: 8, dwellSeconds: 60, ...demand }],
    ...changes,
  });
}

/** Its memory goes through JSON each time, as between two servers. */
function forecasting(scenario, options = {}) {
  const shift = shiftOnSite(scenario, solve(scenario, { iterations: 20 }).front[0], options);
  const forecasts: any[] = [];
  let memory;
  function until(seconds) {
    for (let at = 30 * forecasts.length; at <= seconds; at += 30) {
      shift.driveTo(at);
      const round = withoutPause(forecastRound(shift.dispatcher.state, memory));
      memory = JSON.parse(JSON.stringify(round.memory));
      forecasts.push(round.forecast);
    }
    return forecasts.at(-1);
  }
  return { ...shift, until, forecasts };
}
const jobIn = ({ jobs }, id) => jobs.find((job) => job.id === id);

test.each([1, 2, 3, 4])(
  'at the planned pace, the steps give the times that dispatch expects (%i)',
  (seed) => {
    const scenario = randomWork(seed, { rules: { timeStepSeconds: 1 } });
    const [plan] = solve(scenario, { iterations: 10, seed }).front;
    const { from, to } = scenario.segments.find(({ lanes }) => lanes === 2) ?? scenario.segments[0];
    const events = [{ type: seed % 2 ? 'narrow' : 'close', from, to, atSeconds: 100, forSeconds: 600 }];
    const { dispatcher, driveTo } = shiftOnSite(scenario, plan, { disturbances: { events } });
    driveTo(200);
    const prospect = withoutPause(prospectOf(dispatcher.state));
    const times = new Futures(
      prospect,
      withoutPause(updatedExperience(undefined, prospect)).paces,
    ).asPlanned();
    const expected = dispatcher.state.order.slots.filter((slot) => !isSeen(slot));
    expect(expected.length).toBeGreaterThan(10);
    expect(expected.filter((slot, at) => Math.abs(slot.seconds - times[at]) > 1)).toEqual([]);
  },
);

test("a slow shift's own pace moves the range onto its true end, and is named as the cause", () => {
  const scenario = heap({ dueSeconds: 1400 });
  const shift = forecasting(scenario, { truth: trueSite(scenario, { dwell: 1.9 }) });
  const first = jobIn(shift.until(0), 'heap');
  expect(first.end.lateSeconds).toBeLessThan(1512);
  expect(first.deadlines[0].chance).toBeGreaterThan(0.8);

  const later = shift.until(900);
  const { end, deadlines } = jobIn(later, 'heap');
  expect([end.earlySeconds < 1512, 1512 < end.lateSeconds]).toEqual([true, true]);
  expect(end.lateSeconds - end.earlySeconds).toBeLessThan(200);
  expect(deadlines[0].chance).toBeLessThan(0.1);
  expect(shift.dispatcher.expectedEndSeconds()).toBeLessThan(1400);
  expect(later.warnings).toMatchObject([
    { id: 'heap', cause: 'loading and other stops taking 90% longer than planned' },
  ]);
});

test('a breakdown is named as the cause, also once it is over, and only for the job that it delays', () => {
  const events = [{ type: 'stop', vehicle: 'A', atSeconds: 150, forSeconds: 500 }];
  const shift = forecasting(heap({ dueSeconds: 1450 }), { disturbances: { events } });
  expect(shift.until(150).warnings).toEqual([]);
  expect(shift.until(900).warnings).toMatchObject([{ id: 'heap', cause: 'vehicle A standing on P → J' }]);
  const changes = shift.forecasts.filter(
    (one, at) => one.warnings.length !== (shift.forecasts[at - 1]?.warnings.length ?? 0),
  );
  expect(changes).toHaveLength(1);
});

test('measured spreads widen the range of a job, and measured times take the place of the guess', () => {
  const rangeWith = (spreadPercent) => {
    const scenario = heap();
    scenario.nodes[5].measuredDwells = [{ kind: 'muck', setSeconds: 60, seconds: 60, spreadPercent }];
    return jobIn(forecasting(scenario).until(0), 'heap').end;
  };
  const [narrow, wide, guessed] = [
    rangeWith(1),
    rangeWith(100),
    jobIn(forecasting(heap()).until(0), 'heap').end,
  ];
  expect(wide.lateSeconds - wide.earlySeconds).toBeGreaterThan(
    1.5 * (narrow.lateSeconds - narrow.earlySeconds),
  );
  expect(narrow.medianSeconds).toBeLessThan(guessed.medianSeconds - 30);
});

test('each kind of deadline has its chance, and blocked work has none', () => {
  const scenario = heap(
    { maxLoadedSeconds: 40, maxGapSeconds: 200 },
    {
      rules: { horizonSeconds: 5000 },
      trips: [{ id: 'call', vehicle: 'B', from: 'P', stops: [{ node: 'FACE', dueSeconds: 50 }] }],
      activities: [{ id: 'blast', startSeconds: 1210, durationSeconds: 60, after: ['heap'] }],
    },
  );
  const shift = forecasting(scenario);
  const chances = ({ jobs }) =>
    Object.fromEntries(jobs.flatMap((job) => job.deadlines.map(({ kind, chance }) => [kind, chance])));
  const first = chances(shift.until(0));
  expect(first).toMatchObject({ horizon: 1, stopDue: 0 });
  expect(first.maxGap).toBeGreaterThan(0.9);
  expect(first.maxLoaded).toBeLessThan(0.2);
  expect([first.fixedStart > 0.2, first.fixedStart < 0.8]).toEqual([true, true]);

  shift.until(150);
  shift.dispatcher.command({ type: 'close', from: 'J', to: 'S' }, 150);
  const blocked = shift.until(240);
  expect(jobIn(blocked, 'heap')).toMatchObject({
    end: undefined,
    blockedBy: expect.stringContaining('closed'),
  });
  expect(chances(blocked)).toEqual({
    horizon: undefined,
    maxGap: undefined,
    maxLoaded: undefined,
    fixedStart: undefined,
  });
});

test('a chance that wavers raises one warning, which clears only after five good minutes', () => {
  const prospect = withoutPause(prospectOf(forecasting(heap()).dispatcher.state));
  const experience = withoutPause(updatedExperience(undefined, prospect));
  const chances = [0.9, 0.5, 0.9, 0.55, 0.55, 0.7, 0.5, 0.9, 0.9, 0.7, ...new Array(11).fill(0.9)];
  let watches: any[] = [];
  const raised = chances.map((chance, at) => {
    const deadlines = [{ kind: 'due' as const, limitSeconds: 999, chance, isMetAsPlanned: true }];
    const jobs = [{ kind: 'demand' as const, id: 'heap', deadlines }];
    const next = updatedWatches(watches, {
      prospect: { ...prospect, nowSeconds: 30 * at },
      experience,
      jobs,
    });
    watches = next.watches;
    return next.warnings.length;
  });
  expect(raised.join('')).toBe('000011111111111111110');
});

test('a forecast is of the moment at which it began, however the shift goes on during its pauses', () => {
  const { dispatcher, driveTo } = forecasting(heap({ dueSeconds: 1200 }), { repairIterations: 10 });
  driveTo(100);
  const atOnce = withoutPause(forecastRound(dispatcher.state));
  const paused = forecastRound(dispatcher.state);
  paused.next();
  dispatcher.command({ type: 'close', from: 'J', to: 'S', untilSeconds: 400 }, 100);
  dispatcher.command({ type: 'resizeDemand', demandId: 'heap', quantity: 4 }, 100);
  driveTo(600);
  expect(withoutPause(paused)).toEqual(atOnce);
});

test('traffic that will be kept out of its zone does not put a fixed start at risk', () => {
  // As planned, the fifth load is out of the zone 10 s before.
  const grading = { id: 'grading', startSeconds: 690, durationSeconds: 60, closes: [{ from: 'J', to: 'S' }] };
  const shift = forecasting(heap({}, { activities: [grading] }));
  expect(jobIn(shift.until(0), 'grading').deadlines).toMatchObject([{ kind: 'fixedStart', chance: 1 }]);
});

test('waiting for the clock adds no doubt, before the shift or before a trip', () => {
  const trip = { id: 'crew', vehicle: 'B', from: 'P', site: 'FACE', earliestStartSeconds: 36_000 };
  const rangeOf = (scenario, id, nowSeconds) => {
    const dispatcher = Dispatcher.start(scenario, solve(scenario, { iterations: 20 }).front[0], {
      nowSeconds,
    });
    return jobIn(withoutPause(forecastRound(dispatcher.state)).forecast, id).end;
  };
  const late = heap({}, { trips: [trip], demands: [] });
  expect(rangeOf(late, 'crew', 0).earlySeconds).toBeGreaterThan(36_080);
  const demandOnly = heap({}, { trips: [] });
  expect(rangeOf(demandOnly, 'heap', -40_000)).toEqual(rangeOf(demandOnly, 'heap', 0));
});

test('the range is wider while a break lies ahead, and a jump of the end then is not taken for drift', () => {
  const vehicles = heap().vehicles;
  vehicles[0].offDuty = [{ fromSeconds: 600, toSeconds: 1500 }];
  const [plain, withBreak] = [heap(), heap({}, { vehicles })].map((scenario) => {
    const { dispatcher, driveTo } = forecasting(scenario, { disturbances: { dwellNoise: 0.8 } });
    let round;
    for (let seconds = 0; seconds <= 480; seconds += 30) {
      driveTo(seconds);
      round = withoutPause(forecastRound(dispatcher.state, round?.memory));
    }
    const { earlySeconds, lateSeconds } = jobIn(round.forecast, 'far').end;
    return { widthSeconds: lateSeconds - earlySeconds, slip: round.memory.experience.slip };
  });
  expect(plain.slip.overSeconds).toBeGreaterThan(0);
  expect(withBreak.slip).toEqual({ seconds: 0, overSeconds: 0 });
  expect(withBreak.widthSeconds).toBeGreaterThan(plain.widthSeconds);
});
