// What a site's history has shown of its driving times and dwells. `problem/measured.ts` says what they do to a plan.
import type { Fields } from './types';
import { DURATION, FLAG, SPEED, VEHICLE_KIND } from './values';

export const TIME_PERCENT = { type: 'number', unit: 'percent', least: 10, most: 1000 } as const;
export const MOST_SPREAD_PERCENT = 200;
export const MOST_DWELLS_AT_A_NODE = 1000;

const KIND = { ...VEHICLE_KIND, description: 'The kind of vehicle that it holds for.' } as const;
const LOADED = {
  ...FLAG,
  default: false,
  label: 'Loaded',
  description: 'It holds for drives with a load, and not for empty ones.',
} as const;

const EVIDENCE = {
  spreadPercent: {
    type: 'number',
    unit: 'percent',
    least: 0,
    most: MOST_SPREAD_PERCENT,
    label: 'Spread',
    whenEmpty: '0',
    description: 'The standard deviation of the time, as a percentage of its mean.',
  },
  samples: {
    type: 'number',
    whole: true,
    least: 0,
    most: 1_000_000_000,
    label: 'Samples',
    description: 'How many times it was measured.',
  },
} as const satisfies Fields;

export const MEASURED_PACE_FIELDS = {
  loaded: LOADED,
  setSpeedKph: {
    ...SPEED,
    required: true,
    label: 'Set speed',
    description: "The vehicle's speed that it was measured against. With another, the row does not count.",
  },
  timePercent: {
    ...TIME_PERCENT,
    required: true,
    label: 'Time',
    description: 'Its driving times, as a percentage of those that its speeds give.',
  },
  ...EVIDENCE,
} as const satisfies Fields;

export const MEASURED_TIME_FIELDS = {
  kind: KIND,
  loaded: LOADED,
  backward: {
    ...FLAG,
    default: false,
    label: 'Backward',
    description: 'It holds for the direction from `to` to `from`.',
  },
  timePercent: {
    ...TIME_PERCENT,
    required: true,
    label: 'Time',
    description: "The driving time here, as a percentage of that at the vehicle's measured pace.",
  },
  ...EVIDENCE,
  spreadPercent: { ...EVIDENCE.spreadPercent, whenEmpty: "the vehicle's" },
} as const satisfies Fields;

export const MEASURED_DWELL_FIELDS = {
  kind: KIND,
  setSeconds: {
    ...DURATION,
    least: 1,
    required: true,
    label: 'Set dwell',
    description: 'It holds for stops here that have this dwell.',
  },
  seconds: {
    ...DURATION,
    least: 1,
    required: true,
    label: 'Measured dwell',
    description: 'How long they take.',
  },
  ...EVIDENCE,
} as const satisfies Fields;
