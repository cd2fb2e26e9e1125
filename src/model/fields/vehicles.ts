import { MEASURED_PACE_FIELDS } from './measured';
import type { Fields } from './types';
import { DISTANCE, FLAG, GRADIENT, ID, MOMENT, NODE, SIZE, SPEED, VEHICLE_KIND } from './values';

const SPEEDS = {
  speedKph: { ...SPEED, required: true, label: 'Speed', description: 'The speed when empty.' },
  loadedSpeedKph: {
    ...SPEED,
    label: 'Loaded speed',
    whenEmpty: 'as empty',
    description: 'The speed when loaded.',
  },
} as const satisfies Fields;

export const GRADIENT_SPEED_FIELDS = {
  gradientPercent: {
    ...GRADIENT,
    required: true,
    label: 'Gradient',
    description: 'The rise in the direction of travel.',
  },
  ...SPEEDS,
} as const satisfies Fields;

export const OFF_DUTY_FIELDS = {
  fromSeconds: { ...MOMENT, required: true, label: 'From', description: 'When it begins.' },
  toSeconds: { ...MOMENT, required: true, label: 'To', description: 'When it ends.' },
} as const satisfies Fields;

export const VEHICLE_FIELDS = {
  id: { ...ID, label: 'Id', description: 'Its name, unique within the network.' },
  kind: { ...VEHICLE_KIND, description: 'What it carries.' },
  ...SPEEDS,
  loadedSpeedKph: { ...SPEEDS.loadedSpeedKph, defaultFrom: 'speedKph' },
  capacity: {
    type: 'number',
    above: 0,
    label: 'Capacity',
    description: 'What it carries in one trip, in the unit of the demands. It needs one to serve a demand.',
  },
  home: {
    ...NODE,
    label: 'Home',
    whenEmpty: 'the only portal',
    description: 'The portal or parking place where its trips for demands start and end.',
  },
  lengthMeters: {
    ...DISTANCE,
    label: 'Length',
    whenEmpty: '0',
    description: 'From its front to its tail. The longest vehicle sets how many fit on a segment.',
  },
  widthMeters: { ...SIZE, label: 'Width', description: 'It keeps off segments that are narrower.' },
  heightMeters: { ...SIZE, label: 'Height', description: 'It keeps off segments that are lower.' },
  brakingMeters: {
    ...DISTANCE,
    label: 'Braking distance',
    whenEmpty: '0',
    description: 'How far it needs to stop from its top speed. No permission is withdrawn inside that.',
  },
  alone: {
    ...FLAG,
    label: 'Alone',
    description: 'Nobody shares a segment with it: explosives, or a wide machine.',
  },
  speedsByGradient: {
    type: 'list',
    of: { type: 'record', name: 'GradientSpeed', fields: GRADIENT_SPEED_FIELDS },
    most: 100,
    label: 'Speeds by gradient',
    description: 'Its speeds on slopes, by rising gradient: a straight line between rows, level beyond them.',
  },
  offDuty: {
    type: 'list',
    of: { type: 'record', name: 'OffDuty', fields: OFF_DUTY_FIELDS },
    most: 100,
    label: 'Off duty',
    description: 'Spans that none of its trips overlaps: breaks, refuelling, charging, service.',
  },
  measuredPaces: {
    type: 'list',
    of: { type: 'record', name: 'MeasuredPace', fields: MEASURED_PACE_FIELDS },
    most: 2,
    label: 'Measured paces',
    description: 'How its driving times on all roads, empty and loaded, differ from what its speeds give.',
  },
} as const satisfies Fields;
