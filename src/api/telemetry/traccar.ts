// Reads what a Traccar server forwards with `forward.type` set to `json`: one position, with its device.
import { z } from 'zod';
import { idShape, parseShape } from '../../model/shape';
import type { Report } from '../../services/telemetry/ingest';
import { latitudeShape, longitudeShape, timeShape } from '../../services/telemetry/report-positions';

const forwardedShape = z.object({
  device: z.object({ uniqueId: idShape }),
  position: z.object({
    fixTime: timeShape,
    latitude: latitudeShape,
    longitude: longitudeShape,
    valid: z.boolean().nullish(),
    // Traccar repeats the last known place, so marked, when a message had none.
    outdated: z.boolean().nullish(),
  }),
});

export function readTraccarPosition(body: unknown): Report {
  const { device, position } = parseShape(forwardedShape, body);
  const { fixTime, latitude, longitude, valid, outdated } = position;
  const isLocated = valid !== false && !outdated;
  return {
    senderId: device.uniqueId,
    atMs: fixTime,
    reading: isLocated ? { latitude, longitude } : undefined,
  };
}
