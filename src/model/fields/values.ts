// The kinds of value that several fields share, with their limits.

/** A year. It keeps every sum of times well inside 32 bits. */
export const MAX_SECONDS = 31_536_000;

export const ID = { type: 'id', required: true } as const;
export const NODE = { type: 'id', refersTo: 'node' } as const;
export const VEHICLE = { type: 'id', refersTo: 'vehicle' } as const;
export const FLAG = { type: 'flag' } as const;

export const DURATION = {
  type: 'number',
  unit: 'seconds',
  whole: true,
  least: 0,
  most: MAX_SECONDS,
} as const;
export const MOMENT = { ...DURATION, moment: true } as const;
export const COORDINATE = { type: 'number', unit: 'meters' } as const;
export const DISTANCE = { type: 'number', unit: 'meters', least: 0, most: 1000 } as const;
export const SIZE = { type: 'number', unit: 'meters', above: 0, most: 1000 } as const;
export const SPEED = { type: 'number', unit: 'kph', above: 0, most: 1000 } as const;
export const GRADIENT = { type: 'number', unit: 'percent', least: -100, most: 100 } as const;
export const PLACES = { type: 'number', whole: true, above: 0, most: 1_000_000 } as const;

export const VEHICLE_KINDS = ['muck', 'personnel', 'material'] as const;

export const VEHICLE_KIND = {
  type: 'choice',
  name: 'VehicleKind',
  choices: VEHICLE_KINDS,
  default: 'muck',
  label: 'Kind',
} as const;
