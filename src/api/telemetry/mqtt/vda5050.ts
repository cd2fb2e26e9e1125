// Reads VDA 5050 2.x and 3.x messages. Only the fields that Adit uses are checked, so makers' additions pass.
import { z } from 'zod';
import { InputError } from '../../../model/fault';
import { idShape, parseShape } from '../../../model/shape';
import { storable, type DeviceReport } from '../../../services/telemetry/check-reports';
import { timeShape, trackerAccuracyShape } from '../../../services/telemetry/report-positions';
import type { Connection } from '../../../store/telemetry/feed';
import type { DeviceReading } from '../../../tracking/reading';

const KINDS = ['state', 'visualization', 'connection'];

/** The first level is the site's own choice: the standard suggests `uagv` for 2.x and `vda5050` for 3.x. */
export const VDA_TOPIC_FILTERS = ['v2', 'v3'].flatMap((version) =>
  KINDS.map((kind) => `+/${version}/+/+/${kind}`),
);

const CONNECTIONS = {
  ONLINE: 'online',
  OFFLINE: 'offline',
  HIBERNATING: 'offline',
  CONNECTIONBROKEN: 'lost',
  CONNECTION_BROKEN: 'lost',
} as const satisfies Record<string, Connection>;

/** At the other levels, WARNING and URGENT, the vehicle drives on. */
const HALTING_LEVELS = ['CRITICAL', 'FATAL'];
const MAX_ERROR_LENGTH = 500;

/** The standard has no height, so `z` is a maker's addition. */
const point = {
  x: z.number(),
  y: z.number(),
  z: z.number().optional().catch(undefined),
  deviationRange: trackerAccuracyShape,
};
const emergencyStopShape = z.string().default('NONE');
const visualizationShape = z.object({
  timestamp: timeShape.nullish(),
  agvPosition: z.object({ ...point, positionInitialized: z.boolean() }).nullish(),
  mobileRobotPosition: z.object({ ...point, localized: z.boolean() }).nullish(),
});
const stateShape = visualizationShape.extend({
  timestamp: timeShape,
  lastNodeId: z.string().max(200),
  distanceSinceLastNode: z.number().nullish(),
  driving: z.boolean().default(false),
  nodeStates: z.array(z.object({ nodeId: z.string(), sequenceId: z.number() })).default([]),
  errors: z
    .array(
      z.object({ errorType: z.string(), errorLevel: z.string(), errorDescription: z.string().nullish() }),
    )
    .default([]),
  safetyState: z.object({ eStop: emergencyStopShape, activeEmergencyStop: emergencyStopShape }).nullish(),
});
const connectionShape = z.object({
  connectionState: z.enum(Object.keys(CONNECTIONS) as (keyof typeof CONNECTIONS)[]),
});

/** Undefined for a topic that is not one of the three, and for the empty message that clears a retained one. */
export function readVdaMessage(topic: string, payload: Buffer, nowMs: number): DeviceReport | undefined {
  const [, manufacturer, serialNumber, kind] = /^[^/]*\/v[23]\/([^/]+)\/([^/]+)\/([^/]+)$/.exec(topic) ?? [];
  if (!KINDS.includes(kind) || payload.length === 0) return undefined;
  const { deviceId } = parseShape(z.object({ deviceId: idShape }), {
    deviceId: `${manufacturer}/${serialNumber}`,
  });
  const sender = { senderId: deviceId, serialNumber };
  const message = jsonOf(payload);

  if (kind === 'connection')
    return {
      ...sender,
      atMs: nowMs,
      isDatedOnArrival: true,
      connection: CONNECTIONS[parseShape(connectionShape, message).connectionState],
    };
  if (kind === 'visualization') {
    const visualization = parseShape(visualizationShape, message);
    return {
      ...sender,
      atMs: visualization.timestamp ?? nowMs,
      isDatedOnArrival: visualization.timestamp == null,
      reading: readingOf(visualization),
    };
  }
  const state = parseShape(stateShape, message);
  return {
    ...sender,
    atMs: state.timestamp,
    reading: readingOf(state, progressOf(state)),
    error: errorOf(state),
  };
}

function jsonOf(payload: Buffer): unknown {
  try {
    return JSON.parse(payload.toString());
  } catch {
    throw InputError.of('INVALID_JSON', 'The message is not valid JSON.');
  }
}

/** A vehicle that says that it is not localised is not placed by its last node either. */
function readingOf(
  { agvPosition, mobileRobotPosition }: z.output<typeof visualizationShape>,
  progress?: DeviceReading['progress'],
): DeviceReading | undefined {
  const position = mobileRobotPosition ?? agvPosition;
  if (!position) return progress && { progress };
  const isLocalised = 'localized' in position ? position.localized : position.positionInitialized;
  return isLocalised
    ? { x: position.x, y: position.y, z: position.z, accuracyMeters: position.deviationRange, progress }
    : undefined;
}

function progressOf({
  lastNodeId,
  distanceSinceLastNode,
  driving,
  nodeStates,
}: z.output<typeof stateShape>): DeviceReading['progress'] {
  if (lastNodeId === '') return undefined;
  const next = nodeStates.toSorted((a, b) => a.sequenceId - b.sequenceId).at(0);
  return {
    lastNode: lastNodeId,
    metersSince: distanceSinceLastNode ?? undefined,
    nextNode: next?.nodeId,
    driving,
  };
}

function errorOf({ errors, safetyState }: z.output<typeof stateShape>): string | null {
  const halting = errors.filter(({ errorLevel }) => HALTING_LEVELS.includes(errorLevel));
  const stop = Object.values(safetyState ?? {}).find((kind) => kind !== 'NONE');
  if (stop !== undefined)
    halting.unshift({ errorType: 'emergency stop', errorLevel: 'FATAL', errorDescription: stop });
  if (halting.length === 0) return null;
  const text = halting
    .map(({ errorType, errorDescription }) => [errorType, errorDescription].filter(Boolean).join(': '))
    .join('; ');
  return storable(text.slice(0, MAX_ERROR_LENGTH)) || 'error';
}
