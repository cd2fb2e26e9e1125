// Every parameter of the method of Xie et al. 2026. The flags, the settings file and the API's input come from this table.
import { z } from 'zod';
import { InputError, type Fault } from '../../model/fault';
import { parseShape, record } from '../../model/shape';
import { listed } from '../../model/words';

export interface Parameter<Value = unknown> {
  /** `numbers` is a list of four, one for each cost term, and `matrix` is four lists of four whole numbers. */
  type: 'integer' | 'number' | 'boolean' | 'choice' | 'numbers' | 'matrix';
  description: string;
  /** In words. */
  range: string;
  /** Undefined where the description says what takes its place. */
  default: Value;
  shape: z.ZodType;
}

type Range = Pick<Parameter, 'type' | 'range' | 'shape'>;

const DAY_SECONDS = 86_400;

function between(type: 'integer' | 'number', least: number, most: number): Range {
  const shape = (type === 'integer' ? z.int() : z.number()).min(least).max(most);
  return { type, range: `${least} to ${most}`, shape };
}

function choice(...values: string[]): Range {
  return { type: 'choice', range: listed(values, 'or'), shape: z.enum(values) };
}

function perTerm({ range, shape }: Range): Range {
  return { type: 'numbers', range: `four numbers, each ${range}`, shape: z.array(shape).length(4) };
}

const probability = between('number', 0, 1);
const onOrOff: Range = { type: 'boolean', range: 'true or false', shape: z.boolean() };
const comparisons: Range = {
  type: 'matrix',
  range: 'four rows of four, each 1, 0 or -1',
  shape: z.array(z.array(z.literal([1, 0, -1])).length(4)).length(4),
};

function parameter<Value>(byDefault: Value, range: Range, description: string): Parameter<Value> {
  return { ...range, description, default: byDefault };
}

// One parameter a line reads as the table that it is.
// prettier-ignore
export const PAPER_PARAMETERS = {
  // Section 3.2.1: the social force-BPR cost. Its terms are always in the order BPR, repulsion, speed, driving force.
  repulsion: parameter(20, between('number', 0, 1000), 'The repulsion coefficient kf'),
  bprAlpha: parameter(0.15, between('number', 0, 100), 'The factor of the BPR function'),
  bprBeta: parameter(4, between('number', 0.1, 10), 'The exponent of the BPR function'),
  laneCapacity: parameter(4, between('integer', 1, 1000), 'Vehicles a lane in the BPR function, where a segment has no capacity'),
  speedTerm: parameter<'ratio' | 'difference'>('ratio', choice('ratio', 'difference'), 'How the speed term compares the top speed with the mean speed'),
  massKg: parameter(25_000, between('number', 1, 1_000_000), 'The mass m of a vehicle'),
  relaxationSeconds: parameter(2, between('number', 0.01, 600), 'The time tau that a driver takes to reach the desired speed'),
  sightMeters: parameter(100, between('number', 1, 10_000), 'The sight distance dmax'),
  termScales: parameter([60, 0.001, 1, 100_000], perTerm(between('number', 0.000_001, 1e9)), 'What the BPR, repulsion, speed and driving force terms are divided by'),
  candidateRoutes: parameter(8, between('integer', 1, 100), 'How many routes of a leg the Logit choice draws from'),

  // Section 3.2.2: the improved AHP.
  comparisonMatrix: parameter<number[][] | undefined>(undefined, comparisons, 'The AHP matrix of the four terms; by default BPR, repulsion, speed and driving force in falling importance'),
  weights: parameter<number[] | undefined>(undefined, perTerm(between('number', 0, 1000)), 'The weights of the four terms, in place of the AHP matrix'),

  // Section 3.2.3: the entropy repair operator.
  repair: parameter(true, onOrOff, 'Whether the entropy repair operator runs'),
  repairAttempts: parameter(3, between('integer', 1, 100), 'How many draws of delays a repair tries before it gives up'),
  logitDispersion: parameter(5, between('number', 0, 1000), 'How strongly the Logit choice prefers cheap routes; 0 makes all alike'),
  minDelaySeconds: parameter(60, between('integer', 1, DAY_SECONDS), 'The least delay that repair or mutation adds to a gap'),
  maxDelaySeconds: parameter(240, between('integer', 1, DAY_SECONDS), 'The most delay that repair or mutation adds to a gap'),

  // Section 3.3.2: departure gaps.
  minGapSeconds: parameter<number | undefined>(undefined, between('integer', 0, DAY_SECONDS), "The least gap gene; by default the scenario's least departure gap"),
  maxGapSeconds: parameter<number | undefined>(undefined, between('integer', 1, DAY_SECONDS), "The largest gap gene; by default the scenario's largest departure gap, or else 480"),

  // Section 3.3.5: the improved NSGA-II.
  populationSize: parameter(40, between('integer', 2, 1000), 'The size p of the population'),
  generations: parameter<number | undefined>(undefined, between('integer', 0, 1_000_000), 'The most generations; by default 150 for up to 50 trips, and 200 for more'),
  crossoverProbability: parameter(0.9, probability, 'The chance that two parents are crossed'),
  mutationProbability: parameter(0.1, probability, 'The chance that a child is mutated'),
  xi1: parameter(0.4, probability, 'A crossover whose draw is below this exchanges gaps'),
  xi2: parameter(0.8, probability, 'A crossover whose draw is from xi1 up to this exchanges routes'),
  stallGenerations: parameter(25, between('integer', 1, 1_000_000), 'The number Nd of generations without change that ends the search'),
  stallThreshold: parameter(0.001, probability, "The relative change of the first rank's mean objectives below which a generation has no change; 0 never stalls"),
};

type Table = typeof PAPER_PARAMETERS;
export type PaperSettings = { [Name in keyof Table]: Table[Name]['default'] };

const settingsShape = record(
  Object.fromEntries(
    Object.entries(PAPER_PARAMETERS).map(([name, { shape, default: byDefault }]) => [
      name,
      byDefault === undefined ? shape.optional() : shape.default(byDefault),
    ]),
  ),
);

/** Fills in the defaults. Throws an InputError that names each setting at fault. */
export function parsePaperSettings(document: unknown = {}): PaperSettings {
  const settings = parseShape(settingsShape, document) as PaperSettings;
  const faults = [
    ...orderFaults(settings, 'xi1', 'xi2'),
    ...orderFaults(settings, 'minDelaySeconds', 'maxDelaySeconds'),
    ...orderFaults(settings, 'minGapSeconds', 'maxGapSeconds'),
    ...weightFaults(settings),
  ];
  if (faults.length > 0) throw new InputError(faults);
  return settings;
}

export function settingFault(name: keyof PaperSettings, what: string): Fault {
  return { code: 'INVALID_VALUE', message: `"${name}" ${what}.`, path: [name] };
}

function orderFaults(settings: PaperSettings, lower: keyof Table, upper: keyof Table): Fault[] {
  const [least, most] = [settings[lower], settings[upper]];
  if (typeof least !== 'number' || typeof most !== 'number' || least <= most) return [];
  return [settingFault(lower, `must be at most "${upper}", ${most}, but is ${least}`)];
}

function weightFaults({ weights, comparisonMatrix: matrix }: PaperSettings): Fault[] {
  if (weights && matrix) return [settingFault('weights', 'can\'t be given together with "comparisonMatrix"')];
  if (weights?.every((weight) => weight === 0)) return [settingFault('weights', 'must not all be 0')];
  if (matrix?.some((row, i) => row.some((entry, j) => entry !== -matrix[j][i]))) {
    const what = 'must have 0 on its diagonal, and opposite signs on the two sides of it';
    return [settingFault('comparisonMatrix', what)];
  }
  return [];
}
