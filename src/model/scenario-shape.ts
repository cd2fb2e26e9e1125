// The fields of a scenario file, with their ranges and defaults.
import { z } from 'zod';
import { HOLDING_RULES, LEGS, NODE_KINDS, VEHICLE_KINDS } from './scenario';
import { idShape, record, secondsShape, textShape } from './shape';

const positive = z.number().positive();
const speedKph = positive.max(1000);
const places = z.int().positive().max(1_000_000);
const cap = z.int().min(0).max(1_000_000_000).optional();
const flag = z.boolean().default(false);

export function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return true;
  } catch {
    return false;
  }
}

export const rulesShape = record({
  timeStepSeconds: secondsShape.min(1).default(1),
  junctionClearanceSeconds: secondsShape.default(10),
  opposingClearanceSeconds: secondsShape.default(10),
  followingGapSeconds: secondsShape.default(5),
  minDepartureGapSeconds: secondsShape.default(0),
  maxDepartureGapSeconds: secondsShape.min(1).optional(),
  fixedDepartureOrder: flag,
  holding: z.enum(HOLDING_RULES).default('anywhere'),
  horizonSeconds: secondsShape.min(1).optional(),
  maxConflicts: record({
    total: cap,
    crossing: cap,
    headOn: cap,
    congestion: cap,
    overtaking: cap,
    following: cap,
  }).optional(),
});

export const nodeShape = record({
  id: idShape,
  kind: z.enum(NODE_KINDS).default('plain'),
  x: z.number().optional(),
  y: z.number().optional(),
  capacity: places.optional(),
  wide: flag,
  bottleneck: flag,
  readers: z.array(idShape).optional(),
});

export const segmentShape = record({
  from: idShape,
  to: idShape,
  lengthMeters: positive.max(1_000_000),
  lanes: z.literal([1, 2]).default(2),
  oneWay: flag,
  capacity: places.optional(),
  speedLimitKph: speedKph.optional(),
  bends: z.array(record({ x: z.number(), y: z.number() })).optional(),
});

export const vehicleShape = record({
  id: idShape,
  kind: z.enum(VEHICLE_KINDS).default('muck'),
  speedKph,
  loadedSpeedKph: speedKph.optional(),
  capacity: positive.optional(),
  home: idShape.optional(),
});

const workFields = {
  dwellSeconds: secondsShape.default(0),
  earliestStartSeconds: secondsShape.default(0),
  turnaroundSeconds: secondsShape.default(0),
  loadedLeg: z.enum(LEGS).default('return'),
};

export const tripShape = record({
  id: idShape,
  vehicle: idShape,
  from: idShape,
  site: idShape,
  to: idShape.optional(),
  ...workFields,
});

export const demandShape = record({
  id: idShape,
  site: idShape,
  kind: z.enum(VEHICLE_KINDS).default('muck'),
  quantity: z.number().min(0),
  ...workFields,
});

export const geoReferenceShape = record({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  rotationDegrees: z.number().min(-360).max(360).default(0),
});

export const scenarioShape = record({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).default(1),
  name: textShape.default('Unnamed scenario'),
  timeZone: z.string().refine(isTimeZone, 'must be a time zone such as "Europe/Zurich"').optional(),
  geoReference: geoReferenceShape.optional(),
  rules: rulesShape.prefault({}),
  nodes: z.array(nodeShape),
  segments: z.array(segmentShape),
  vehicles: z.array(vehicleShape).default([]),
  trips: z.array(tripShape).default([]),
  demands: z.array(demandShape).default([]),
});

/** A scenario as a file holds it, with the shape checked but not the sense. */
export type ScenarioDocument = z.output<typeof scenarioShape>;
