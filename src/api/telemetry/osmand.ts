// Reads the OsmAnd protocol of phone trackers, in both forms: parameters, and the JSON of Traccar Client 9 and later.
import { z } from 'zod';
import { idShape, parseShape } from '../../model/shape';
import type { DeviceReport } from '../../services/telemetry/check-reports';
import {
  latitudeShape,
  longitudeShape,
  timeShape,
  trackerAccuracyShape,
} from '../../services/telemetry/report-positions';

/** As seconds this is in the year 5138, and as milliseconds in 1973. */
const LEAST_MILLISECONDS = 1e11;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const numberIn = (text: unknown): unknown =>
  typeof text === 'string' && NUMBER.test(text) ? Number(text) : text;

function timeIn(text: unknown): unknown {
  const number = numberIn(text);
  if (typeof number === 'number')
    return new Date(Math.round(number < LEAST_MILLISECONDS ? number * 1000 : number));
  if (typeof text !== 'string') return text;
  // `2026-03-01 08:00:00` has no zone, and is read as UTC. A plus sign that was not escaped arrives as a space.
  return text.replace(/^(\S{10}) (\S{8})$/, '$1T$2Z').replace(/ (\d\d:\d\d)$/, '+$1');
}

const parametersShape = z.object({
  id: idShape,
  timestamp: z.preprocess(timeIn, timeShape).optional(),
  lat: z.preprocess(numberIn, latitudeShape).optional(),
  lon: z.preprocess(numberIn, longitudeShape).optional(),
  z: z.preprocess(numberIn, z.number()).optional(),
  accuracy: z.preprocess((text) => (text === '' ? undefined : numberIn(text)), trackerAccuracyShape),
  valid: z.enum(['true', 'false', '1', '0']).optional(),
});

export function readOsmAndParameters(parameters: Record<string, unknown>, nowMs: number): DeviceReport {
  const [lat, lon] = typeof parameters.location === 'string' ? parameters.location.split(',') : [];
  const given = { id: parameters.deviceid, lat, lon, ...parameters };
  const { id, timestamp, lat: latitude, lon: longitude, valid, ...rest } = parseShape(parametersShape, given);
  // A tracker with no fix sends no coordinates, or zeros.
  const isLocated = valid !== 'false' && valid !== '0' && Boolean(latitude || longitude);
  const reading = isLocated ? { latitude, longitude, z: rest.z, accuracyMeters: rest.accuracy } : undefined;
  return { senderId: id, atMs: timestamp ?? nowMs, isDatedOnArrival: timestamp === undefined, reading };
}

const jsonShape = z.object({
  device_id: idShape,
  location: z.object({
    timestamp: timeShape,
    coords: z.object({
      latitude: latitudeShape,
      longitude: longitudeShape,
      z: z.number().optional(),
      accuracy: z.preprocess((meters) => (meters === -1 ? undefined : meters), trackerAccuracyShape),
    }),
  }),
});

export function readOsmAndJson(body: unknown): DeviceReport {
  const { device_id: senderId, location } = parseShape(jsonShape, body);
  const { accuracy: accuracyMeters, ...place } = location.coords;
  return { senderId, atMs: location.timestamp, reading: { ...place, accuracyMeters } };
}
