import { groupBy } from '../model/collections';
import { CONFLICT_KINDS, type ConflictCounts } from '../model/conflict';
import type { Schedule, ScheduledTrip } from '../model/schedule';
import type { Schedule as ScheduleRow, ScheduledTrip as TripRow } from './generated/client';
import { fromRow, insertRows } from './rows';
import { loadScenarioVersions, type ScenarioVersion } from './scenarios';
import type { Database } from './store';
import { cached, oneOf } from './version-cache';

/** A large schedule is stored in parts, so that positions are handled in between. */
const TRIPS_PER_INSERT = 50;

/** A schedule, with the exact scenario that it was planned for. */
export interface StoredSchedule extends ScenarioVersion {
  id: string;
  schedule: Schedule;
}

interface ScheduleFigures {
  conflicts: ConflictCounts;
  makespanSeconds: number;
  totalTripSeconds: number;
  lateSeconds: number;
}

/** Call it in a transaction. Gives the new schedule's id. */
export async function insertSchedule(
  database: Database,
  owner: { scenarioVersionId: string; runId?: string },
  schedule: Schedule,
  { conflicts, makespanSeconds, totalTripSeconds, lateSeconds }: ScheduleFigures,
): Promise<string> {
  const { crossing, headOn, congestion, overtaking, following } = conflicts;
  const times = { makespanSeconds, totalTripSeconds, lateSeconds };
  const activities = schedule.activities?.map(({ id, startSeconds }) => ({ id, startSeconds }));
  const { id } = await database.prisma.schedule.create({
    data: { ...owner, ...times, activities, crossing, headOn, congestion, overtaking, following },
  });
  for (let first = 0; first < schedule.trips.length; first += TRIPS_PER_INSERT) {
    const rows = schedule.trips
      .slice(first, first + TRIPS_PER_INSERT)
      .map((trip, at) => ({ schedule_id: id, ordinal: first + at, ...packed(trip) }));
    await insertRows(database, 'scheduled_trips', rows);
  }
  return id;
}

function packed({ id, vehicle, demand, visits }: ScheduledTrip): object {
  return {
    id,
    vehicle,
    demand,
    nodes: visits.map(({ node }) => node),
    arrivals: visits.map(({ arrive }) => arrive),
    departures: visits.map(({ depart }) => depart),
  };
}

/** Their figures, without their trips. */
export function readScheduleRows({ prisma }: Database, ids: readonly string[]): Promise<ScheduleRow[]> {
  return prisma.schedule.findMany({ where: { id: { in: [...ids] } } });
}

/** It may give a schedule whose network has since been removed. */
export const loadSchedules = cached<StoredSchedule>(
  ({ schedule }) => schedule.trips.reduce((sum, trip) => sum + trip.visits.length, 0),
  async (database, ids) => {
    const among = { in: [...ids] };
    const tripRows = await database.prisma.scheduledTrip.findMany({
      where: { scheduleId: among },
      orderBy: { ordinal: 'asc' },
    });
    const tripsOf = groupBy(tripRows, (trip) => trip.scheduleId);
    const rows = await readScheduleRows(database, ids);
    const versions = await loadScenarioVersions(
      database,
      rows.map((row) => row.scenarioVersionId),
    );
    const schedules = new Map<string, StoredSchedule>();
    for (const { id, scenarioVersionId, activities } of rows) {
      const version = versions.get(scenarioVersionId);
      const schedule = fromRow<Schedule>({ trips: (tripsOf.get(id) ?? []).map(unpacked), activities });
      if (version) schedules.set(id, { ...version, id, schedule });
    }
    return schedules;
  },
);

export const loadSchedule = oneOf('schedule', loadSchedules);

function unpacked({ id, vehicle, demand, nodes, arrivals, departures }: TripRow): ScheduledTrip {
  const visits = nodes.map((node, at) => ({ node, arrive: arrivals[at], depart: departures[at] }));
  return fromRow({ id, vehicle, demand, visits });
}

/** Fewest conflicts first. No two of a front have as many. */
export function inFrontOrder(rows: readonly ScheduleRow[]): ScheduleRow[] {
  return rows.toSorted((a, b) => conflictCountsOf(a).total - conflictCountsOf(b).total);
}

export function conflictCountsOf(row: ScheduleRow): ConflictCounts {
  const { crossing, headOn, congestion, overtaking, following } = row;
  const total = CONFLICT_KINDS.reduce((sum, kind) => sum + row[kind], 0);
  return { total, crossing, headOn, congestion, overtaking, following };
}
