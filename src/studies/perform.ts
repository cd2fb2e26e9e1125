// Does one step of a study.
import { InputError } from '../model/fault';
import { parseScenario } from '../model/parse-scenario';
import { compile } from '../model/problem/problem';
import type { Scenario, Trip } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { judge } from '../planning/judge';
import type { Plan } from '../planning/plan';
import { OVERTIME_SECONDS } from '../planning/searcher';
import { solve } from '../planning/solve';
import { mean } from '../simulation/statistics';
import { bottleneckOf } from './bottleneck';
import { carryDisturbancesOver, carryPlanOver } from './carry-over';
import { changedScenario, labelOf, type Variation, type Scenarios } from './change';
import { driveShift, type DrivenShift } from './drive';
import { dealTrips, resizeFleet } from './fleet';
import { poolTrips } from './pooled-trips';
import { placesForBays, stretchesToWiden } from './prospects';
import type {
  StepOutcome,
  PlaceSearch,
  Planned,
  PlanStep,
  RoadWorkProspect,
  StepResult,
  StepTask,
  StudyInputs,
} from './steps';

const MOST_PROSPECTS = 50;
/** Well within the overtime that a search with no schedule gets. */
const CLOCK_SLACK_SECONDS = OVERTIME_SECONDS / 2;

type Clock = () => number;
type Result = Omit<StepResult, 'outcome'> & { outcome: Omit<StepOutcome, 'seconds'> };

export function performStep(task: StepTask, nowSeconds: Clock): StepResult {
  const { inputs, step, from } = task;
  const begunSeconds = nowSeconds();
  const { outcome, planned }: Result =
    step.kind === 'plan'
      ? planOrSayWhyNot(task, step, nowSeconds)
      : { outcome: { shifts: drive(inputs, step.change, from!, step.shifts) } };
  return { outcome: { ...outcome, seconds: nowSeconds() - begunSeconds }, planned };
}

/** The scenario that an option's plan is valid for. A horizon that the plan misses is left out. */
export function scenarioOfOption(
  scenarios: Scenarios,
  change: Variation,
  { plan, trips }: Planned,
): Scenario {
  const changed = changedScenario(scenarios, change);
  const scenario = trips ? { ...changed, trips } : changed;
  return isPastHorizon(scenario, plan) ? withoutHorizon(scenario) : scenario;
}

function isPastHorizon({ rules }: Scenario, { makespanSeconds }: Planned['plan']): boolean {
  return makespanSeconds > (rules.horizonSeconds ?? Infinity);
}

function withoutHorizon(scenario: Scenario): Scenario {
  const rules = { ...scenario.rules };
  delete rules.horizonSeconds;
  return { ...scenario, rules };
}

function drive(inputs: StudyInputs, change: Variation, planned: Planned, shifts: number[]): DrivenShift[] {
  const scenario = scenarioOfOption(inputs, change, planned);
  const disturbances = carryDisturbancesOver(inputs.disturbances, inputs.scenario, scenario);
  return shifts.map((shift) => driveShift(scenario, planned.plan, shift, { ...inputs, disturbances }));
}

/** A change can make the work impossible, as too few vehicles can. That is a finding, and no fault of the study. */
function planOrSayWhyNot(task: StepTask, step: PlanStep, nowSeconds: Clock): Result {
  try {
    return plan(task, step, nowSeconds);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { outcome: { shortfall: error.faults[0].message } };
  }
}

function plan(task: StepTask, step: PlanStep, nowSeconds: Clock): Result {
  const { inputs } = task;
  const { scenario, list } = toPlan(inputs, step.change);
  const found = search(task, step, scenario, nowSeconds);
  if (found.front.length === 0) return { outcome: { shortfall: found.shortfall } };

  const { plan: schedule, trips } = list(found.front[0]);
  const changed = changedScenario(inputs, step.change);
  const problem = compile(withoutHorizon({ ...changed, trips: trips ?? changed.trips }));
  const { point, obstacles } = judge(problem, schedule);
  if (obstacles.length > 0) return { outcome: { shortfall: obstacles[0] } };

  const planned = { plan: point, trips };
  // Shifts below 0 are never reported, so a plan that was lucky in them gains nothing by it.
  const trialShifts = Array.from({ length: step.trialShifts }, (_, at) => -1 - at);
  const trials = drive({ ...inputs, policy: 'keep-order' }, step.change, planned, trialShifts);
  const figures = {
    makespanSeconds: point.makespanSeconds,
    lateSeconds: point.lateSeconds,
    ...(trials.length > 0 &&
      trials.every(({ finished }) => finished) && {
        trialSeconds: mean(trials.map((shift) => shift.makespanSeconds + shift.lateSeconds)),
      }),
    isPastHorizon: isPastHorizon(changed, point),
    bottleneck: bottleneckOf(problem, point, found),
    prospects: step.scouts?.flatMap((scout) => prospectsFor(changed, point, scout)),
  };
  return { outcome: { plan: figures }, ...(!step.isThrowaway && { planned }) };
}

/** The scenario that the planner is given, and how its plan becomes one for the option. */
function toPlan(
  scenarios: Scenarios,
  change: Variation,
): { scenario: Scenario; list: (plan: Schedule) => { plan: Schedule; trips?: Trip[] } } {
  if (change.type !== 'fleet')
    return { scenario: changedScenario(scenarios, change), list: (plan) => ({ plan }) };
  const fleet = resizeFleet(scenarios.scenario, change.kind, change.size);
  const pooled = poolTrips(scenarios.scenario, change.kind, fleet);
  if (pooled) return pooled;
  const trips = dealTrips(scenarios.scenario, change.kind, fleet);
  return { scenario: parseScenario({ ...fleet.scenario, trips }), list: (plan) => ({ plan, trips }) };
}

function search({ from, fullSearch }: StepTask, step: PlanStep, given: Scenario, nowSeconds: Clock): Plan {
  // All of the time goes to the schedule with no conflict.
  const scenario = withoutHorizon({ ...given, rules: { ...given.rules, maxConflicts: { total: 0 } } });
  const timeLimitSeconds = fullSearch.seconds && fullSearch.seconds * step.share;
  const iterations = fullSearch.iterations && Math.ceil(fullSearch.iterations * step.share);
  const carried = from && carryPlanOver(from.plan, scenario);
  // The clock stands just past the limit until there is a schedule, or the time so far would be spent for nothing.
  const begunSeconds = nowSeconds();
  let latestSeconds = carried ? Infinity : CLOCK_SLACK_SECONDS + (timeLimitSeconds ?? Infinity);
  const clock = (): number => Math.min(latestSeconds, nowSeconds() - begunSeconds);
  return solve(
    scenario,
    { seed: step.seed, timeLimitSeconds, iterations },
    { startFrom: carried && [carried], onFront: () => (latestSeconds = Infinity), nowSeconds: clock },
  );
}

function prospectsFor(
  scenario: Scenario,
  schedule: Schedule,
  { type, count }: PlaceSearch,
): RoadWorkProspect[] {
  const problem = compile(scenario);
  const works =
    type === 'bay' ? placesForBays(problem, schedule, 2 * count) : stretchesToWiden(problem, schedule);
  return works
    .slice(0, MOST_PROSPECTS)
    .map((work) => ({ work, label: labelOf(scenario, { type: 'works', works: [work] }) }));
}
