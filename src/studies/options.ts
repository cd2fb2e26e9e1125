// What a study is asked with, checked and with its defaults.
import { z } from 'zod';
import { distancesIn } from '../model/edits/distances';
import { InputError, type Fault, type Path } from '../model/fault';
import { VEHICLE_KINDS, type Scenario, type VehicleKind } from '../model/scenario';
import { idShape, parseShape, record } from '../model/shape';
import { didYouMean, listed } from '../model/words';
import { parseDisturbances, type Disturbances } from '../simulation/disturbances';
import { loadingPlaces, type Variation } from './change';
import { DEFAULT_SHIFTS, usualDelaysOf } from './drive';
import type { PlaceSearch, StudyInputs } from './steps';

export const STUDY_POLICIES = ['keep-order', 'repair'] as const;
export type StudyPolicy = (typeof STUDY_POLICIES)[number];

export const STUDY_LIMITS = {
  fleetSizes: 30,
  vehicles: 2000,
  /** New bays, or widened stretches, in one option. */
  works: 10,
  /** Of each of lanes, speed limits, loading times and copies. */
  entries: 10,
  shifts: 1000,
  seconds: 86_400,
  threads: 64,
};
export const DEFAULT_PAYS_PERCENT = 2;

export interface StudyQuestion<Copy = Scenario> {
  /** An option for each number of vehicles of one kind, with the same work. */
  fleet?: { kind: VehicleKind; min: number; max: number };
  /** Searches for the best places for so many more bays. */
  bays?: number;
  /** Searches for the best so many single lanes to widen. */
  widen?: number;
  /** An option for each stretch, along the shortest way between two nodes. */
  lanes?: { from: string; to: string; lanes: 1 | 2 }[];
  /** An option for each limit, on a stretch or else on all roads. */
  speedLimits?: { kph: number; from?: string; to?: string }[];
  /** An option for each loading time, as a percentage of today's, at one face or else at all. */
  loading?: { percent: number; face?: string }[];
  /** An option for each edited copy. Its label is its name by default. */
  copies?: { label?: string; scenario: Copy }[];
  /** As a disturbances file holds them. By default the measured spread, or else the usual delays. */
  disturbances?: Partial<Disturbances>;
  /** `keep-order` by default. */
  policy?: StudyPolicy;
  /** For each option; 20 by default. */
  shifts?: number;
  /** One more vehicle pays while it saves this much of the shift; 2 by default. */
  paysPercent?: number;
  /** For the whole study. Without one, the searches are as long as the size of the work calls for. */
  timeLimitSeconds?: number;
  /** Moves of a full search. With it and no time limit, one seed gives one result. */
  iterations?: number;
  seed?: number;
  /** By default one for each core, up to eight. */
  threads?: number;
}

export interface StudySettings {
  inputs: StudyInputs;
  /** Every option that is known from the start, but for the site as it is. */
  changes: Variation[];
  searches: PlaceSearch[];
  shifts: number;
  paysPercent: number;
  timeLimitSeconds?: number;
  iterations?: number;
  threads?: number;
}

const upTo = (most: number): z.ZodInt => z.int().min(1).max(most);
const entries = <Entry>(shape: z.ZodType<Entry>): z.ZodDefault<z.ZodArray<z.ZodType<Entry>>> =>
  z.array(shape).max(STUDY_LIMITS.entries).default([]);

const optionsShape = record({
  fleet: record({
    kind: z.enum(VEHICLE_KINDS),
    min: upTo(STUDY_LIMITS.vehicles),
    max: upTo(STUDY_LIMITS.vehicles),
  }).optional(),
  bays: z.int().min(0).max(STUDY_LIMITS.works).default(0),
  widen: z.int().min(0).max(STUDY_LIMITS.works).default(0),
  lanes: entries(record({ from: idShape, to: idShape, lanes: z.literal([1, 2]) })),
  speedLimits: entries(
    record({ kph: z.number().min(1).max(200), from: idShape.optional(), to: idShape.optional() }),
  ),
  loading: entries(record({ percent: z.number().min(1).max(1000), face: idShape.optional() })),
  copies: entries(record({ label: idShape.optional(), scenario: z.looseObject({}) })),
  disturbances: z.unknown().optional(),
  policy: z.enum(STUDY_POLICIES).default('keep-order'),
  shifts: upTo(STUDY_LIMITS.shifts).default(DEFAULT_SHIFTS),
  paysPercent: z.number().positive().max(100).default(DEFAULT_PAYS_PERCENT),
  timeLimitSeconds: z.number().positive().max(STUDY_LIMITS.seconds).optional(),
  iterations: upTo(1e9).optional(),
  seed: z.int().default(1),
  threads: upTo(STUDY_LIMITS.threads).optional(),
});

type Given = z.output<typeof optionsShape>;

/** The copies must be valid scenarios. Throws an InputError that names each option at fault. */
export function parseStudyOptions(scenario: Scenario, options: StudyQuestion = {}): StudySettings {
  const given = parseShape(optionsShape, options);
  const faults = [...fleetFaults(scenario, given), ...placeFaults(scenario, given)];
  if (faults.length > 0) throw new InputError(faults);
  const { fleet, policy, seed, shifts, paysPercent, timeLimitSeconds, iterations, threads } = given;
  const copies = (options.copies ?? []).map((copy) => copy.scenario);
  const sizes = fleet ? Array.from({ length: fleet.max - fleet.min + 1 }, (_, at) => fleet.min + at) : [];
  const searches: PlaceSearch[] = [
    { type: 'bay', count: given.bays },
    { type: 'widen', count: given.widen },
  ];
  return {
    inputs: { scenario, copies, disturbances: disturbancesOf(scenario, given), policy, seed },
    changes: [
      ...sizes.map((size): Variation => ({ type: 'fleet', kind: fleet!.kind, size })),
      ...given.lanes.map((entry): Variation => ({ type: 'lanes', ...entry })),
      ...given.speedLimits.map((entry): Variation => ({ type: 'speedLimit', ...entry })),
      ...given.loading.map((entry): Variation => ({ type: 'loading', ...entry })),
      ...given.copies.map(({ label }, index): Variation => ({
        type: 'copy',
        index,
        label: label ?? copies[index].name,
      })),
    ],
    searches: searches.filter(({ count }) => count > 0),
    ...{ shifts, paysPercent, timeLimitSeconds, iterations, threads },
  };
}

function disturbancesOf(scenario: Scenario, { disturbances }: Given): Disturbances {
  try {
    return disturbances === undefined ? usualDelaysOf(scenario) : parseDisturbances(disturbances, scenario);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.faults.map((fault) => ({ ...fault, path: ['disturbances', ...fault.path] })));
  }
}

function fleetFaults({ vehicles }: Scenario, { fleet }: Given): Fault[] {
  if (!fleet) return [];
  const fault = (code: string, message: string): Fault[] => [{ code, message, path: ['fleet'] }];
  const { kind, min, max } = fleet;
  if (min > max) return fault('INVALID_VALUE', `The smallest fleet, ${min}, is above the largest, ${max}.`);
  if (max - min >= STUDY_LIMITS.fleetSizes)
    return fault('TOO_LARGE', `A study takes at most ${STUDY_LIMITS.fleetSizes} sizes of fleet.`);
  const kinds = [...new Set(vehicles.map((vehicle) => vehicle.kind))];
  if (kinds.includes(kind)) return [];
  const others = kinds.length > 0 ? ` It has ${listed(kinds)}.` : '';
  return fault('NO_VEHICLE', `The scenario has no ${kind} vehicle to copy.${others}`);
}

function placeFaults(scenario: Scenario, { lanes, speedLimits, loading }: Given): Fault[] {
  const ids = scenario.nodes.map(({ id }) => id);
  const stretchFaults = ({ from, to }: { from?: string; to?: string }, path: Path): Fault[] => {
    if (from === undefined && to === undefined) return [];
    if (from === undefined || to === undefined)
      return [{ code: 'MISSING_FIELD', message: 'A stretch needs both "from" and "to".', path }];
    const unknown = [from, to].find((id) => !ids.includes(id));
    if (unknown !== undefined)
      return [
        { code: 'UNKNOWN_NODE', message: `There is no node "${unknown}".${didYouMean(unknown, ids)}`, path },
      ];
    if (from !== to && distancesIn(scenario)(to).routeFrom(from)) return [];
    return [
      { code: 'UNKNOWN_SEGMENT', message: `No stretch of road leads from "${from}" to "${to}".`, path },
    ];
  };
  const faces = loading.length > 0 ? [...loadingPlaces(scenario)] : [];
  const loadingFaults = ({ face }: Given['loading'][number], at: number): Fault[] => {
    if (face === undefined ? faces.length > 0 : faces.includes(face)) return [];
    const message =
      face === undefined
        ? 'No trip or demand of the scenario spends time loading.'
        : `No vehicle spends time loading at "${face}".${didYouMean(face, faces)}`;
    return [{ code: 'INVALID_VALUE', message, path: ['loading', at] }];
  };
  return [
    ...lanes.flatMap((entry, at) => stretchFaults(entry, ['lanes', at])),
    ...speedLimits.flatMap((entry, at) => stretchFaults(entry, ['speedLimits', at])),
    ...loading.flatMap(loadingFaults),
  ];
}
