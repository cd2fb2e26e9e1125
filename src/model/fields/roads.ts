import { MEASURED_DWELL_FIELDS, MEASURED_TIME_FIELDS, MOST_DWELLS_AT_A_NODE } from './measured';
import type { Fields } from './types';
import { COORDINATE, FLAG, GRADIENT, ID, NODE, PLACES, SIZE, SPEED, VEHICLE_KINDS } from './values';

export const NODE_KINDS = ['plain', 'portal', 'site', 'bay', 'parking'] as const;

const X = { ...COORDINATE, label: 'X', description: 'Its place on the map, in metres.' } as const;
const Y = { ...X, label: 'Y' } as const;
const Z = { ...COORDINATE, label: 'Z', description: 'Its height, in metres.' } as const;

export const NODE_FIELDS = {
  id: { ...ID, label: 'Id', description: 'Its name, unique within the network.' },
  kind: {
    type: 'choice',
    name: 'NodeKind',
    choices: NODE_KINDS,
    default: 'plain',
    label: 'Kind',
    description: 'What it is for.',
  },
  x: X,
  y: Y,
  z: Z,
  capacity: {
    ...PLACES,
    label: 'Capacity',
    whenEmpty: '1 in a bay, else no limit',
    description: 'How many vehicles may stand here at once.',
  },
  wide: {
    ...FLAG,
    default: false,
    label: 'Wide',
    description: 'Vehicles can cross here without a conflict.',
  },
  bottleneck: {
    ...FLAG,
    default: false,
    label: 'Bottleneck',
    description: 'Its conflicts weigh more in the entropy.',
  },
  readers: {
    type: 'list',
    of: { type: 'id' },
    label: 'Readers',
    description: 'The RFID or Bluetooth readers that stand here.',
  },
  chainageMeters: {
    ...COORDINATE,
    least: -10_000_000,
    most: 10_000_000,
    label: 'Chainage',
    description: 'The chainage here. That of other places counts on from it, along the roads.',
  },
  measuredDwells: {
    type: 'list',
    of: { type: 'record', name: 'MeasuredDwell', fields: MEASURED_DWELL_FIELDS },
    most: MOST_DWELLS_AT_A_NODE,
    label: 'Measured dwells',
    description: 'How long stops here really take, by kind of vehicle and set dwell.',
  },
} as const satisfies Fields;

export const POINT_FIELDS = {
  x: { ...X, required: true },
  y: { ...Y, required: true },
  z: Z,
} as const satisfies Fields;

export const SEGMENT_ENDS_FIELDS = {
  from: { ...NODE, required: true, label: 'From', description: 'The node at one end.' },
  to: { ...NODE, required: true, label: 'To', description: 'The node at the other end.' },
} as const satisfies Fields;

export const SEGMENT_FIELDS = {
  ...SEGMENT_ENDS_FIELDS,
  lengthMeters: {
    ...SIZE,
    most: 1_000_000,
    required: true,
    label: 'Length',
    description: 'Its length along the road.',
  },
  lanes: {
    type: 'choice',
    name: 'Lanes',
    choices: [1, 2],
    default: 2,
    label: 'Lanes',
    description: "1 where oncoming vehicles can't pass, or else 2.",
  },
  oneWay: {
    ...FLAG,
    default: false,
    label: 'One way',
    description: 'It is driven only from `from` to `to`.',
  },
  capacity: {
    ...PLACES,
    label: 'Capacity',
    whenEmpty: 'no limit',
    description: 'How many vehicles it holds at once, both directions counted.',
  },
  speedLimitKph: {
    ...SPEED,
    label: 'Speed limit',
    whenEmpty: 'none',
    description: 'Nobody drives it faster.',
  },
  gradientPercent: {
    ...GRADIENT,
    label: 'Gradient',
    whenEmpty: '0',
    description: 'The rise going from `from` to `to`. A fall is negative.',
  },
  maxWidthMeters: {
    ...SIZE,
    label: 'Max width',
    whenEmpty: 'no limit',
    description: 'A wider vehicle never drives it.',
  },
  maxHeightMeters: {
    ...SIZE,
    label: 'Max height',
    whenEmpty: 'no limit',
    description: 'A higher vehicle never drives it.',
  },
  noLink: {
    ...FLAG,
    label: 'No link',
    description: 'There is no radio link along it, so no permission ends inside it.',
  },
  bends: {
    type: 'list',
    of: { type: 'record', name: 'Point', fields: POINT_FIELDS },
    label: 'Bends',
    description: "Where the centre line bends, going from `from` to `to`. They don't change the length.",
  },
  measuredTimes: {
    type: 'list',
    of: { type: 'record', name: 'MeasuredTime', fields: MEASURED_TIME_FIELDS },
    most: 4 * VEHICLE_KINDS.length,
    label: 'Measured times',
    description: 'How much slower or quicker it is than other roads, by kind of vehicle, load and direction.',
  },
} as const satisfies Fields;

const DEGREES = { type: 'number', unit: 'degrees' } as const;

export const GEO_REFERENCE_FIELDS = {
  latitude: {
    ...DEGREES,
    least: -90,
    most: 90,
    required: true,
    label: 'Origin latitude',
    description: 'In degrees north.',
  },
  longitude: {
    ...DEGREES,
    least: -180,
    most: 180,
    required: true,
    label: 'Origin longitude',
    description: 'In degrees east.',
  },
  rotationDegrees: {
    ...DEGREES,
    least: -360,
    most: 360,
    default: 0,
    label: 'Rotation',
    description: 'How far the y axis is turned clockwise from north.',
  },
  x: {
    ...X,
    label: 'Origin X',
    whenEmpty: '0',
    description: 'The x of the point at that latitude and longitude.',
  },
  y: {
    ...Y,
    label: 'Origin Y',
    whenEmpty: '0',
    description: 'The y of the point at that latitude and longitude.',
  },
} as const satisfies Fields;
