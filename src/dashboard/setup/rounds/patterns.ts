// A pattern is the work of one round at a face, with no face and no times: each step follows the one before it.
import { distancesIn } from '../../../model/edits/distances';
import { segmentKey } from '../../../model/edits/editable';
import { withRenames } from '../../../model/edits/rename';
import type { Fields } from '../../../model/fields/types';
import type { SegmentEnds } from '../../../model/scenario';
import { entryName, isEntry, layoutOf, type ScenarioDraft, type DraftEntry } from '../draft/draft';
import { fieldsOf } from '../fields/declared';
import { JOB_LISTS, jobsOf, type JobList } from './jobs';

export interface PatternStep {
  name: string;
  list: JobList;
  /** As in a scenario file, but for its id and its `after`. */
  entry: DraftEntry;
  /** An activity closes every segment that comes this near the face, by road. */
  closesWithinMeters?: number;
}

/** Sites keep these, so a later release must still read this form. */
export interface Pattern {
  /** The node that stands for the face in its steps. */
  face: string;
  steps: PatternStep[];
}

export const DRILL_AND_BLAST: Pattern = {
  face: '',
  steps: [
    { name: 'drill', list: 'trips', entry: { dwellSeconds: 5400 } },
    { name: 'charge', list: 'trips', entry: { dwellSeconds: 2400, loadedLeg: 'outbound' } },
    { name: 'blast', list: 'activities', entry: { durationSeconds: 1800 }, closesWithinMeters: 300 },
    { name: 'muck', list: 'demands', entry: { kind: 'muck', quantity: 500, dwellSeconds: 210 } },
    {
      name: 'spray',
      list: 'demands',
      entry: { kind: 'material', quantity: 16, dwellSeconds: 1200, loadedLeg: 'outbound' },
    },
  ],
};

/** Any program may have saved it, so its form is checked. */
export function readPattern(content: string): Pattern | undefined {
  const pattern: unknown = JSON.parse(content);
  const isStep = (step: unknown): boolean =>
    isEntry(step) &&
    typeof step.name === 'string' &&
    JOB_LISTS.includes(step.list as JobList) &&
    isEntry(step.entry);
  const isPattern =
    isEntry(pattern) &&
    typeof pattern.face === 'string' &&
    Array.isArray(pattern.steps) &&
    pattern.steps.every(isStep);
  return isPattern ? (pattern as unknown as Pattern) : undefined;
}

function metersFrom(scenario: ScenarioDraft, face: string): (segment: SegmentEnds) => number {
  const tree = distancesIn(layoutOf(scenario.nodes, scenario.segments))(face);
  const known = new Set(scenario.nodes?.map(entryName));
  const meters = (node: string): number => (known.has(node) ? (tree.costFrom(node) ?? Infinity) : Infinity);
  return ({ from, to }) => Math.min(meters(from), meters(to));
}

/** The last round at a face. A step is named by the first word of its id: `muck` of `muck-NE-2`. */
export function patternAt(scenario: ScenarioDraft, face: string): Pattern {
  const meters = metersFrom(scenario, face);
  const steps = new Map<string, PatternStep>();
  for (const { id, list, entry } of jobsOf(scenario).filter((job) => job.face === face)) {
    const name = id.split(/[-_/ ]/)[0] || id;
    const closed = ((entry.closes ?? []) as SegmentEnds[]).map(meters).filter(Number.isFinite);
    steps.delete(name);
    steps.set(name, {
      name,
      list,
      entry: { ...timeless(fieldsOf(list), entry), id: undefined, after: undefined },
      ...(closed.length > 0 && { closesWithinMeters: Math.ceil(Math.max(...closed)) }),
    });
  }
  return { face, steps: [...steps.values()] };
}

/** Times of day belong to one round, and not to the next. */
function timeless(fields: Fields, entry: DraftEntry): DraftEntry {
  const kept = Object.entries(fields).filter(([name, field]) => name in entry && !('moment' in field));
  return Object.fromEntries(
    kept.map(([name, field]) => {
      const inner = field.type === 'list' && field.of.type === 'record' ? field.of.fields : undefined;
      return [
        name,
        inner ? (entry[name] as DraftEntry[] | undefined)?.map((item) => timeless(inner, item)) : entry[name],
      ];
    }),
  );
}

/** At the face that it was taken from, an activity closes just what it did there, while those segments last. */
export function zoneOf(
  scenario: ScenarioDraft,
  face: string,
  pattern: Pattern,
  { entry, closesWithinMeters }: PatternStep,
): SegmentEnds[] {
  const { segments } = layoutOf(scenario.nodes, scenario.segments);
  const known = new Set(segments.map(segmentKey));
  const own = entry.closes as SegmentEnds[] | undefined;
  if (pattern.face === face && own?.every((ends) => known.has(segmentKey(ends)))) return own;
  if (typeof closesWithinMeters !== 'number') return [];
  const meters = metersFrom(scenario, face);
  return segments
    .filter((segment) => meters(segment) <= closesWithinMeters)
    .map(({ from, to }) => ({ from, to }));
}

/** The round begins when all that the face has so far is over. Gives the ids of what was added. */
export function addRound(
  scenario: ScenarioDraft,
  face: string,
  pattern: Pattern,
): { draft: ScenarioDraft; ids: string[] } {
  const jobs = jobsOf(scenario);
  const taken = new Set(jobs.map(({ id }) => id));
  const earlier = jobs.filter((job) => job.face === face);
  const awaited = new Set(earlier.flatMap(({ after }) => after));
  const ids = idsFor(pattern, face, taken);
  const draft = { ...scenario };

  pattern.steps.forEach((step, at) => {
    const { list, name } = step;
    const after = at > 0 ? [ids[at - 1]] : earlier.map(({ id }) => id).filter((id) => !awaited.has(id));
    const [moved] = withRenames({ [list]: [step.entry] }, [{ list: 'nodes', from: pattern.face, to: face }])[
      list
    ];
    const entry: DraftEntry = { ...moved, id: ids[at], after: after.length > 0 ? after : undefined };
    if (list === 'activities') {
      if (typeof step.closesWithinMeters === 'string')
        throw new Error(`The distance that “${name}” closes is not a number.`);
      const closes = zoneOf(scenario, face, pattern, step);
      entry.closes = closes.length > 0 ? closes : undefined;
    } else if (!entry.stops) entry.site = face;
    if (list === 'trips') Object.assign(entry, endsOf(draft, entry, name));
    draft[list] = [...(draft[list] ?? []), entry];
  });
  return { draft, ids };
}

function idsFor({ steps }: Pattern, face: string, taken: Set<string>): string[] {
  if (steps.some(({ name }) => !name) || new Set(steps.map(({ name }) => name)).size < steps.length)
    throw new Error('Each step needs a name of its own.');
  for (let round = 1; ; round++) {
    const ids = steps.map(({ name }) => `${name}-${face}${round > 1 ? `-${round}` : ''}`);
    if (!ids.some((id) => taken.has(id))) return ids;
  }
}

/** A trip starts where its vehicle is by then. */
function endsOf(
  { nodes = [], vehicles = [], trips = [] }: ScenarioDraft,
  trip: DraftEntry,
  name: string,
): DraftEntry {
  const vehicle = vehicles.find(({ id }) => id === trip.vehicle);
  if (!vehicle) throw new Error(`Choose one of the fleet’s vehicles for “${name}”.`);
  const last = trips.findLast((other) => other.vehicle === vehicle.id);
  const from =
    last?.to ?? last?.from ?? vehicle.home ?? trip.from ?? nodes.find(({ kind }) => kind === 'portal')?.id;
  return { from, to: trip.to === trip.from ? undefined : trip.to };
}
