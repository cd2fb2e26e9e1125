// Adit's own form of a position, as GraphQL and socket.io take it.
import { z } from 'zod';
import { InputError, type Fault } from '../../model/fault';
import { checkShape, idShape, record } from '../../model/shape';
import type { DeviceReport, ReportSource } from './check-reports';
import { MAX_BATCH, type Ingest } from './ingest';

const ISO_TIME = z.regexes.datetime({ offset: true });

export const timeShape = z
  .custom<Date | string>(
    (value) =>
      value instanceof Date
        ? !Number.isNaN(value.getTime())
        : typeof value === 'string' && ISO_TIME.test(value),
    'must be a time with its zone, such as "2026-03-01T08:00:00Z"',
  )
  .transform((time) => new Date(time).getTime());
export const latitudeShape = z.number().min(-90).max(90);
export const longitudeShape = z.number().min(-180).max(180);
/** Half the way round the Earth: a tracker that knows nothing may say anything up to that. */
export const accuracyShape = z.number().min(0).max(2e7);
/** Trackers write 0 where they don't know. */
export const trackerAccuracyShape = accuracyShape.nullish().transform((meters) => meters || undefined);

const positionShape = record({
  vehicleId: idShape,
  at: timeShape,
  node: idShape.optional(),
  from: idShape.optional(),
  to: idShape.optional(),
  offsetMeters: z.number().optional(),
  reader: idShape.optional(),
  x: z.number().optional(),
  y: z.number().optional(),
  z: z.number().optional(),
  accuracyMeters: accuracyShape.optional(),
  latitude: latitudeShape.optional(),
  longitude: longitudeShape.optional(),
});

export interface Receipt {
  /** How many are on disk. A repeat of a stored one counts. */
  accepted: number;
  /** Each path starts `positions`, index. */
  userErrors: Fault[];
}

/** Call it before anything looks at each position. */
export function refuseLongBatch(length: number): void {
  if (length <= MAX_BATCH) return;
  const message = `A batch holds at most ${MAX_BATCH} positions, but this one has ${length}.`;
  throw InputError.of('LIMIT_EXCEEDED', message, ['positions']);
}

export async function reportPositions(
  ingest: Ingest,
  source: Omit<ReportSource, 'protocol'>,
  positions: readonly unknown[],
): Promise<Receipt> {
  const faultsByIndex: Fault[][] = [];
  const reports: (DeviceReport & { index: number })[] = [];
  positions.forEach((position, index) => {
    // Being ready to explain a fault costs as much as the check, so only a faulty one is checked that way.
    const { data: value } = positionShape.safeParse(position);
    if (value) reports.push({ index, senderId: value.vehicleId, atMs: value.at, reading: value });
    else faultsByIndex[index] = checkShape(positionShape, position).faults.slice(0, 1);
  });

  const refusals = await ingest.accept({ protocol: 'adit', ...source }, reports);
  refusals.forEach((fault, at) => fault && (faultsByIndex[reports[at].index] = [fault]));
  const faults = faultsByIndex.flatMap((own, index) =>
    own.map((fault) => ({ ...fault, path: ['positions', index, ...fault.path] })),
  );
  return { accepted: positions.length - faults.length, userErrors: faults };
}
