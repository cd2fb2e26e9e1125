import { checkSchedule } from '../../src/model/check';
import { parseScenario } from '../../src/model/parse-scenario';
import { designStudy } from '../../src/studies/design';
import { findingsOf } from '../../src/studies/findings';
import { parseStudyOptions } from '../../src/studies/options';
import { performStep, scenarioOfOption } from '../../src/studies/perform';
import { Survey } from '../../src/studies/survey';

/**
 * ```
 * P ══ A ── 600 m ── B ══ C ─ 60 m ─ D ══ FACE       ══ two lanes, ── one
 * ```
 */
export function haulDocument({
  trucks = 4,
  loads = 8,
  dwellSeconds = 60,
  places = 4,
  lanes = 1,
  ...changes
}: any = {}) {
  const xs = { P: 0, A: 50, B: 650, C: 700, D: 760, FACE: 800 };
  const ids = Object.keys(xs);
  const kinds = { P: { kind: 'portal' }, FACE: { kind: 'site', capacity: places } };
  return {
    formatVersion: 1,
    name: 'Haul',
    nodes: ids.map((id) => ({ id, x: xs[id], y: 0, ...kinds[id] })),
    segments: ids.slice(1).map((to, at) => ({
      from: ids[at],
      to,
      lengthMeters: xs[to] - xs[ids[at]],
      // A lane that holds two keeps convoys short.
      ...(at % 2 === 1 && lanes === 1 && { lanes, capacity: 2, speedLimitKph: 18 }),
    })),
    vehicles: Array.from({ length: trucks }, (_, at) => ({ id: `T${at + 1}`, speedKph: 18 })),
    trips: Array.from({ length: loads }, (_, at) => ({
      id: `load ${at + 1}`,
      vehicle: `T${(at % trucks) + 1}`,
      from: 'P',
      site: 'FACE',
      dwellSeconds,
    })),
    ...changes,
  };
}

export const haul = (changes = {}) => parseScenario(haulDocument(changes));

/** A whole study on the calling thread, with short counted searches. */
export function studyHere(scenario, options, thoroughness = {}) {
  const settings = parseStudyOptions(scenario, { iterations: 60, shifts: 2, ...options });
  const design = { ...designStudy(settings, 1), trialShifts: 0, shortlist: 5, ...thoroughness };
  const [outcomes, plans] = [new Map(), new Map()];
  for (;;) {
    const survey = new Survey(design, outcomes);
    const [step] = survey.wanted;
    if (!step) {
      const findings = findingsOf(survey);
      const found = findings.options.map((option) => ({
        ...option,
        plan: plans.get(option.planKey).plan,
        scenario: scenarioOfOption(settings.inputs, option.change, plans.get(option.planKey)),
      }));
      return { ...findings, options: found };
    }
    const task = { inputs: settings.inputs, step, from: plans.get(step.from), fullSearch: design.fullSearch };
    const { outcome, planned } = performStep(task, () => 0);
    outcomes.set(step.key, outcome);
    plans.set(step.key, planned);
  }
}

/** As an outside program would check it, from its JSON. */
export function expectSound(option) {
  const { scenario, plan } = JSON.parse(JSON.stringify(option));
  const { violations, conflicts, makespanSeconds } = checkSchedule(parseScenario(scenario), plan);
  expect([violations, conflicts.total, makespanSeconds]).toEqual([[], 0, plan.makespanSeconds]);
}

export const workOf = ({ trips, demands }) => ({
  trips: trips.map((trip) => ({ ...trip, vehicle: '' })).sort((a, b) => a.id.localeCompare(b.id)),
  demands: demands.map((demand) => ({ ...demand, vehicles: [] })),
});
