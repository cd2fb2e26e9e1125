import type { Fields } from './types';
import { DISTANCE, DURATION, FLAG, MOMENT } from './values';

export const HOLDING_RULES = ['none', 'bays', 'anywhere'] as const;

export const DEFAULT_STOP_LINE_METERS = 10;

const CAP = {
  type: 'number',
  whole: true,
  least: 0,
  most: 1_000_000_000,
  whenEmpty: 'no limit',
  description: 'A schedule with more is not offered.',
} as const;

export const CONFLICT_CAP_FIELDS = {
  total: { ...CAP, label: 'Max conflicts' },
  crossing: { ...CAP, label: 'Max crossing conflicts' },
  headOn: { ...CAP, label: 'Max head-on conflicts' },
  congestion: { ...CAP, label: 'Max congestion conflicts' },
  overtaking: { ...CAP, label: 'Max overtaking conflicts' },
  following: { ...CAP, label: 'Max following conflicts' },
} as const satisfies Fields;

export const RULE_FIELDS = {
  timeStepSeconds: {
    ...DURATION,
    least: 1,
    default: 1,
    label: 'Time step',
    description: 'Every time in a schedule is a multiple of it.',
  },
  junctionClearanceSeconds: {
    ...DURATION,
    default: 10,
    label: 'Junction clearance',
    description: 'How far apart two vehicles must pass a junction.',
  },
  opposingClearanceSeconds: {
    ...DURATION,
    default: 10,
    label: 'Opposing clearance',
    description: 'How long a single lane stays empty before traffic turns round.',
  },
  followingGapSeconds: {
    ...DURATION,
    default: 5,
    label: 'Following gap',
    description: 'How far apart two vehicles must drive in one direction.',
  },
  minDepartureGapSeconds: {
    ...DURATION,
    default: 0,
    label: 'Min departure gap',
    description: 'The least time from one start at a node to the next.',
  },
  maxDepartureGapSeconds: {
    ...DURATION,
    least: 1,
    label: 'Max departure gap',
    whenEmpty: 'no limit',
    description: 'The most time from one start at a node to the next.',
  },
  fixedDepartureOrder: {
    ...FLAG,
    default: false,
    label: 'Fixed departure order',
    description: 'Listed trips leave each node in the order of the list.',
  },
  holding: {
    type: 'choice',
    name: 'Holding',
    choices: HOLDING_RULES,
    default: 'anywhere',
    label: 'Holding',
    description:
      'Where a vehicle may wait on its way: nowhere, in bays and at its stops, or at stop lines too.',
  },
  horizonSeconds: {
    ...MOMENT,
    least: 1,
    label: 'Horizon',
    whenEmpty: 'none',
    description: 'When the last trip must have ended.',
  },
  stopLineMeters: {
    ...DISTANCE,
    most: 100,
    label: 'Stop line',
    whenEmpty: `${DEFAULT_STOP_LINE_METERS}`,
    description: 'How far a stop line stands back from its node, so that others can pass.',
  },
  positioning: {
    type: 'choice',
    name: 'Positioning',
    choices: ['continuous', 'readers'],
    label: 'Positioning',
    whenEmpty: 'continuous',
    description:
      'With readers, vehicles are seen only at nodes that have one, and permissions run from reader to reader.',
  },
  maxConflicts: {
    type: 'record',
    name: 'ConflictCaps',
    fields: CONFLICT_CAP_FIELDS,
    label: 'Max conflicts',
    description: 'Caps on conflicts, by kind or in total.',
  },
} as const satisfies Fields;
