import { SEGMENT_ENDS_FIELDS } from './roads';
import type { Fields } from './types';
import { DURATION, FLAG, ID, MOMENT, NODE, VEHICLE, VEHICLE_KIND } from './values';

export const LOADED_LEGS = ['outbound', 'return'] as const;

const SITE = { ...NODE, label: 'Site', description: 'Where the vehicle loads or unloads.' } as const;
const DWELL = { ...DURATION, label: 'Dwell', description: 'The least time that it stands there.' } as const;
const LOADED_LEG = {
  type: 'choice',
  name: 'Leg',
  choices: LOADED_LEGS,
  label: 'Loaded leg',
  description: 'Whether it is loaded on its way to the site, or back.',
} as const;
const EARLIEST_START = { ...MOMENT, label: 'Earliest start', description: 'It starts no sooner.' } as const;
const TURNAROUND = {
  ...DURATION,
  default: 0,
  label: 'Turnaround',
  description: 'The time after a trip before the vehicle can start its next.',
} as const;
const AFTER = {
  type: 'list',
  of: { type: 'id', refersTo: 'job' },
  most: 1000,
  label: 'After',
  description: 'The trips, demands and activities that must be over before it begins.',
} as const;

const ORDER_AND_DEADLINES = {
  after: AFTER,
  dueSeconds: { ...MOMENT, label: 'Due', description: 'When it should be over.' },
  maxLoadedSeconds: {
    ...DURATION,
    label: 'Max loaded',
    description: 'The longest that a load should be on board: the age of concrete.',
  },
} as const satisfies Fields;

export const STOP_FIELDS = {
  node: { ...NODE, required: true, label: 'Node', description: 'Where it stops.' },
  dwellSeconds: { ...DWELL, default: 0 },
  leavesLoaded: {
    ...FLAG,
    label: 'Leaves loaded',
    whenEmpty: 'as it arrived',
    description: 'Whether it drives on with a load.',
  },
  notBeforeSeconds: { ...MOMENT, label: 'Not before', description: 'It departs no sooner.' },
  dueSeconds: { ...MOMENT, label: 'Due', description: 'When it should have arrived.' },
} as const satisfies Fields;

/** A trip has either `site`, `dwellSeconds` and `loadedLeg`, or `startsLoaded` and `stops`. */
export const TRIP_FIELDS = {
  id: { ...ID, label: 'Id', description: 'Its name, unique among the trips.' },
  vehicle: { ...VEHICLE, required: true, label: 'Vehicle', description: 'Who drives it.' },
  from: { ...NODE, required: true, label: 'From', description: 'Where it starts.' },
  site: SITE,
  to: {
    ...NODE,
    defaultFrom: 'from',
    label: 'To',
    whenEmpty: 'where it starts',
    description: 'Where it ends.',
  },
  dwellSeconds: { ...DWELL, whenEmpty: '0' },
  earliestStartSeconds: { ...EARLIEST_START, default: 0 },
  turnaroundSeconds: TURNAROUND,
  loadedLeg: { ...LOADED_LEG, whenEmpty: 'return' },
  startsLoaded: {
    ...FLAG,
    label: 'Starts loaded',
    description: 'Whether a trip with stops sets out loaded.',
  },
  stops: {
    type: 'list',
    of: { type: 'record', name: 'Stop', fields: STOP_FIELDS },
    most: 100,
    label: 'Stops',
    description: 'Where it calls, in order, in place of one site. With none it is a transfer.',
  },
  ...ORDER_AND_DEADLINES,
} as const satisfies Fields;

export const DEMAND_FIELDS = {
  id: { ...ID, label: 'Id', description: 'Its name, unique among the demands.' },
  site: { ...SITE, required: true },
  kind: { ...VEHICLE_KIND, description: 'The kind of vehicle that serves it, unless it names its vehicles.' },
  quantity: {
    type: 'number',
    least: 0,
    required: true,
    label: 'Quantity',
    description: "How much to move, in the unit of the vehicles' capacities.",
  },
  dwellSeconds: { ...DWELL, default: 0 },
  earliestStartSeconds: { ...EARLIEST_START, default: 0 },
  turnaroundSeconds: TURNAROUND,
  loadedLeg: { ...LOADED_LEG, default: 'return' },
  to: {
    ...NODE,
    label: 'To',
    whenEmpty: 'home',
    description: "Where its trips end, such as a tip. The vehicle's next trip starts there.",
  },
  vehicles: {
    type: 'list',
    of: VEHICLE,
    most: 10_000,
    label: 'Vehicles',
    whenEmpty: 'all of its kind',
    description: 'The vehicles that can serve it.',
  },
  ...ORDER_AND_DEADLINES,
  maxGapSeconds: {
    ...DURATION,
    label: 'Max gap',
    description: 'The longest that the site should be without one of its vehicles: a cold joint in a pour.',
  },
} as const satisfies Fields;

export const ACTIVITY_FIELDS = {
  id: { ...ID, label: 'Id', description: 'Its name, unique among the activities.' },
  durationSeconds: { ...DURATION, required: true, label: 'Duration', description: 'How long it takes.' },
  earliestStartSeconds: { ...EARLIEST_START, whenEmpty: '0' },
  startSeconds: {
    ...MOMENT,
    label: 'Start',
    whenEmpty: 'the planner chooses',
    description: 'Its start, where that is fixed.',
  },
  closes: {
    type: 'list',
    of: { type: 'record', name: 'SegmentEnds', fields: SEGMENT_ENDS_FIELDS },
    most: 10_000,
    label: 'Closes',
    description: 'The segments that nobody may be on while it lasts.',
  },
  after: AFTER,
} as const satisfies Fields;
