// How often a forecast's 80% range holds the true end. The constants of the forecast were set on seeds below 1000, with
// drawn sites, `crew-and-tip`, `twin-bore` and `drill-and-blast`; these are other seeds.
// Flags: --shifts 200 --first-seed 1001 --repair-iterations 60
import { parseArgs } from 'node:util';
import { load, median, report } from '../dispatch/support.mjs';
import { shiftToForecast } from './shifts.mjs';

const { updatedExperience } = load('src/analysis/forecast/experience');
const { forecastJobs } = load('src/analysis/forecast/forecast');
const { withoutPause } = load('src/analysis/forecast/forecaster');
const { prospectOf } = load('src/analysis/forecast/prospect');
const { compile } = load('src/model/problem/problem');
const { overSeconds, timedTasksOf } = load('src/model/timed-tasks');

const { values } = parseArgs({
  options: {
    shifts: { type: 'string', default: '200' },
    'first-seed': { type: 'string', default: '1001' },
    'repair-iterations': { type: 'string', default: '60' },
  },
});
const LOOK_EVERY_SECONDS = 60;
const QUARTERS = ['first', 'second', 'third', 'last'];

const siteNameOf = (seed) => (seed % 20 === 0 ? 'drill-and-blast' : seed % 5 === 1 ? 'decline' : 'drawn');

/** Forecasts at the start, and at a drawn moment in each quarter of the plan. */
function forecastShift(seed) {
  const name = siteNameOf(seed);
  const shift = shiftToForecast(name, seed, Number(values['repair-iterations']));
  const { dispatcher, plan, random } = shift;
  const moments = [0, ...QUARTERS.map((_, at) => (plan.makespanSeconds * (at + random.next())) / 4)];
  const forecasts = [];
  let experience;
  for (let seconds = 0; forecasts.length < moments.length; seconds += LOOK_EVERY_SECONDS) {
    shift.driveTo(seconds);
    if (dispatcher.isFinished() || seconds > 10 * plan.makespanSeconds) break;
    const prospect = withoutPause(prospectOf(dispatcher.state, experience?.seenUntilSeconds));
    experience = withoutPause(updatedExperience(experience, prospect));
    if (seconds < moments[forecasts.length]) continue;
    const jobs = withoutPause(forecastJobs(prospect, experience));
    // While work is blocked there is no range, and the next look is taken.
    if (jobs[0].end) forecasts.push({ seconds, jobs, expectedSeconds: dispatcher.expectedEndSeconds() });
  }
  shift.driveTo(10 * plan.makespanSeconds);
  if (!dispatcher.isFinished()) throw new Error('It did not finish.');
  const driven = timedTasksOf(compile(shift.known), { trips: shift.fleet.driven() });
  const tripEnds = new Map(
    driven
      .filter(({ task, stopAt }) => stopAt.length === task.stops.length)
      .map((one) => [one.entry.id, overSeconds(one)]),
  );
  const chosen = forecasts[1 + random.below(forecasts.length - 1)];
  const { policy, isLearned, hasMishaps, hasRealSensors } = shift;
  return {
    name,
    policy,
    isLearned,
    hasMishaps,
    hasRealSensors,
    forecasts,
    chosen,
    tripEnds,
    end: shift.trueEndSeconds(),
  };
}

const shifts = [];
const failedSeeds = [];
for (let seed = Number(values['first-seed']); shifts.length < Number(values.shifts); seed++) {
  try {
    const shift = forecastShift(seed);
    const { chosen, end } = shift;
    const { earlySeconds, lateSeconds } = chosen.jobs[0].end;
    console.error(`Seed ${seed}: ${earlySeconds} to ${lateSeconds} s, and it ended at ${end} s`);
    shifts.push(shift);
  } catch (error) {
    console.error(`Seed ${seed}:`, error);
    if (failedSeeds.push(seed) > Number(values.shifts) / 10) throw error;
  }
}
console.log(`Seeds left out, whose shifts have no end to judge by: ${failedSeeds.join(', ') || 'none'}\n`);

const percent = (share) => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
const shareOf = (items, holds) => percent(items.filter(holds).length / items.length);

/** Each case has a range, the true end, and the time at which the range was given. */
function rowOf(label, cases) {
  return [
    label,
    cases.length,
    shareOf(cases, ({ range, end }) => range.earlySeconds <= end && end <= range.lateSeconds),
    shareOf(cases, ({ range, end }) => end < range.earlySeconds),
    shareOf(cases, ({ range, end }) => end > range.lateSeconds),
    percent(
      median(
        cases.map(
          ({ range, end, seconds }) => (range.lateSeconds - range.earlySeconds) / Math.max(1, end - seconds),
        ),
      ) ?? NaN,
    ),
  ];
}
const caseOf = ({ end }, forecast) =>
  forecast ? { end, seconds: forecast.seconds, range: forecast.jobs[0].end } : [];
const rowFor = (label, holds) =>
  rowOf(
    label,
    shifts.filter(holds).flatMap((shift) => caseOf(shift, shift.chosen)),
  );
const trips = shifts.flatMap(({ chosen, tripEnds }) =>
  chosen.jobs
    .filter(({ kind, id, end }) => kind === 'trip' && end && tripEnds.has(id))
    .map(({ id, end: range }) => ({ range, seconds: chosen.seconds, end: tripEnds.get(id) })),
);

report(
  'forecasts',
  ['forecasts', 'count', 'end in range', 'sooner', 'later', 'width, of the time left'],
  [
    rowFor('**one in each shift, at a drawn moment**', () => true),
    ...['drawn', 'decline', 'drill-and-blast'].map((site) =>
      rowFor(site === 'drawn' ? 'drawn sites' : `\`${site}\``, ({ name }) => name === site),
    ),
    ...['repair', 'keep-order'].map((policy) =>
      rowFor(`under \`${policy}\``, (shift) => shift.policy === policy),
    ),
    rowFor('with breakdowns or closures', ({ hasMishaps }) => hasMishaps),
    rowFor('with neither', ({ hasMishaps }) => !hasMishaps),
    rowFor('with readers, or late and false fixes', ({ hasRealSensors }) => hasRealSensors),
    rowFor('with times learned from one shift', ({ isLearned }) => isLearned),
    ...['at the start', ...QUARTERS.map((quarter) => `in the ${quarter} quarter`)].map((label, at) =>
      rowOf(
        label,
        shifts.flatMap((shift) => caseOf(shift, shift.forecasts[at])),
      ),
    ),
    rowOf('of single trips', trips),
  ].filter(([, count]) => count > 0),
);

const deadlines = shifts.flatMap(({ forecasts, tripEnds }) =>
  forecasts.flatMap(({ jobs }) =>
    jobs
      .filter(({ kind, id, end }) => kind === 'trip' && end && tripEnds.has(id))
      .flatMap(({ id, deadlines }) =>
        deadlines
          .filter(({ kind }) => kind === 'due')
          .map(({ chance, limitSeconds }) => ({ chance, isMet: tripEnds.get(id) <= limitSeconds })),
      ),
  ),
);
report(
  'forecast-chances',
  ['chance given', 'count', 'mean chance', 'deadline met'],
  [0, 1, 2, 3, 4].map((fifth) => {
    const own = deadlines.filter(({ chance }) => Math.min(4, Math.floor(5 * chance)) === fifth);
    const mean = own.reduce((sum, { chance }) => sum + chance, 0) / own.length;
    return [
      `${20 * fifth}% to ${20 * fifth + 20}%`,
      own.length,
      percent(mean),
      shareOf(own, ({ isMet }) => isMet),
    ];
  }),
);
const errorOf = (guess) =>
  median(shifts.map(({ chosen, end }) => Math.abs(guess(chosen) - end) / (end - chosen.seconds)));
console.log(
  `Median error, of the time left: ${percent(errorOf(({ jobs }) => jobs[0].end.medianSeconds))} for the forecast's median,`,
  `${percent(errorOf(({ expectedSeconds }) => expectedSeconds))} for the expected end.`,
);
