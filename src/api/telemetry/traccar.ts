// Reads what a Traccar server forwards with `forward.type` set to `json`: one position, with its device.
import { z } from 'zod';
import { idShape, parseShape } from '../../model/shape';
import type { DeviceReport } from '../../services/telemetry/check-reports';
import {
  latitudeShape,
  longitudeShape,
  timeShape,
  trackerAccuracyShape,
} from '../../services/telemetry/report-positions';

const forwardedShape = z.object({
  device: z.object({ uniqueId: idShape }),
  position: z.object({
    fixTime: timeShape,
    latitude: latitudeShape,
    longitude: longitudeShape,
    accuracy: trackerAccuracyShape,
    // Not its `altitude`, which need not count from the same level as the network's heights.
    attributes: z.object({ z: z.number().optional().catch(undefined) }).nullish(),
    valid: z.boolean().nullish(),
    // Traccar repeats the last known place, so marked, when a message had none.
    outdated: z.boolean().nullish(),
  }),
});

export function readTraccarPosition(body: unknown): DeviceReport {
  const { device, position } = parseShape(forwardedShape, body);
  const { fixTime, latitude, longitude, valid, outdated, accuracy, attributes } = position;
  const isLocated = valid !== false && !outdated;
  return {
    senderId: device.uniqueId,
    atMs: fixTime,
    reading: isLocated ? { latitude, longitude, z: attributes?.z, accuracyMeters: accuracy } : undefined,
  };
}
