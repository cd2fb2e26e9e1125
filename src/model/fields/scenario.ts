// The one declaration of a scenario's fields. Types, validation, tables, the database, the API and Set-up follow from it.
import { GEO_REFERENCE_FIELDS, NODE_FIELDS, SEGMENT_FIELDS } from './roads';
import { RULE_FIELDS } from './rules';
import type { Fields } from './types';
import { VEHICLE_FIELDS } from './vehicles';
import { ACTIVITY_FIELDS, DEMAND_FIELDS, TRIP_FIELDS } from './work';

/** What a scenario has one of. */
export const SETTING_FIELDS = {
  name: { type: 'text', default: 'Unnamed scenario', label: 'Name', description: 'Shown in lists.' },
  timeZone: {
    type: 'timeZone',
    label: 'Time zone',
    description: 'The IANA time zone of the works, for clock times.',
  },
  startTime: {
    type: 'timeOfDay',
    label: 'Start time',
    description:
      'The time of day at which the shift is planned to start, so that times can be given by the clock.',
  },
  geoReference: {
    type: 'record',
    name: 'GeoReference',
    fields: GEO_REFERENCE_FIELDS,
    label: 'Place on the earth',
    description: 'Where a point of the map, by default x = 0, y = 0, lies on the earth.',
  },
  rules: {
    type: 'record',
    name: 'Rules',
    fields: RULE_FIELDS,
    default: {},
    label: 'Rules',
    description: 'The traffic rules.',
  },
} as const satisfies Fields;

export const LIST_FIELDS = {
  nodes: {
    type: 'list',
    of: { type: 'record', name: 'NetworkNode', fields: NODE_FIELDS },
    required: true,
    label: 'Nodes',
    description: 'The places where segments end or meet.',
  },
  segments: {
    type: 'list',
    of: { type: 'record', name: 'Segment', fields: SEGMENT_FIELDS },
    required: true,
    label: 'Segments',
    description: 'The stretches of road, each between two nodes.',
  },
  vehicles: {
    type: 'list',
    of: { type: 'record', name: 'Vehicle', fields: VEHICLE_FIELDS },
    default: [],
    label: 'Vehicles',
    description: 'The fleet.',
  },
  trips: {
    type: 'list',
    of: { type: 'record', name: 'Trip', fields: TRIP_FIELDS },
    default: [],
    label: 'Trips',
    description: 'Work for a named vehicle, which drives its trips in this order.',
  },
  demands: {
    type: 'list',
    of: { type: 'record', name: 'Demand', fields: DEMAND_FIELDS },
    default: [],
    label: 'Demands',
    description: 'Quantities to move, for which the planner picks the vehicles.',
  },
  activities: {
    type: 'list',
    of: { type: 'record', name: 'Activity', fields: ACTIVITY_FIELDS },
    most: 10_000,
    label: 'Activities',
    description: 'Work that needs no vehicle: a blast with its ventilation, curing, road repairs.',
  },
} as const satisfies Fields;

export const SCENARIO_FIELDS = { ...SETTING_FIELDS, ...LIST_FIELDS } as const satisfies Fields;
