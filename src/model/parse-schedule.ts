import { z } from 'zod';
import { InputError } from './fault';
import type { Schedule } from './schedule';
import { idShape, isRecord, parseShape } from './shape';

// Other fields are let through, as `plan` and `simulate` print figures beside the trips. A time that is negative or
// off the step is left for the hard rules to report.
const scheduleShape = z.object({
  trips: z.array(
    z.object({
      id: z.string(),
      vehicle: idShape.nullish(),
      demand: idShape.nullish(),
      visits: z.array(z.object({ node: idShape, arrive: z.number(), depart: z.number() })),
    }),
  ),
  activities: z.array(z.object({ id: idShape, startSeconds: z.number() })).nullish(),
});

/** Reads a schedule, or the output of `plan`, whose first entry is then taken. */
export function parseSchedule(document: unknown): Schedule {
  const isPlan = isRecord(document) && 'front' in document;
  const schedule = isPlan
    ? parseShape(z.object({ front: z.array(scheduleShape) }), document).front[0]
    : parseShape(scheduleShape, document);
  if (!schedule) throw InputError.of('EMPTY_FRONT', 'This plan holds no schedule.', ['front']);
  return {
    trips: schedule.trips.map(({ id, vehicle, demand, visits }) => ({
      id,
      ...(vehicle != null && { vehicle }),
      ...(demand != null && { demand }),
      visits,
    })),
    ...(schedule.activities && { activities: schedule.activities }),
  };
}
