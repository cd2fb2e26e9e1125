// From what is stored of a shift to its record.
import type { Note, StateOf } from '../../analysis/report/notes';
import { recordOf, type RecordSource, type ShiftRecord } from '../../analysis/report/record';
import type { Command } from '../../dispatch/inputs';
import type { SavedPlan, SavedVehicle } from '../../dispatch/saved/format';
import { loadNotes } from '../../store/reports/notes';
import { firstRevisionsOf } from '../../store/reports/revisions';
import { loadSchedule } from '../../store/schedules';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import { nowSecondsOf } from '../shifts/clock';
import { trackedTripsOf } from '../shifts/driven';
import { scenarioDrivenBy } from '../shifts/rehearsal';

/** A vehicle has stood for this long when the alert is raised. */
const STOPPED_UNNOTICED_SECONDS = 40;

export async function readShiftRecord(database: Database, shift: StoredShift): Promise<ShiftRecord> {
  return recordOf(await readRecordSource(database, shift));
}

/** Plain data, which can go to another thread. */
export async function readRecordSource(database: Database, shift: StoredShift): Promise<RecordSource> {
  const { prisma } = database;
  const where = { shiftId: shift.id };
  const { scenario, schedule } = await loadSchedule(database, shift.scheduleId);
  // Vehicles first: a trip that ends meanwhile moves from its vehicle's part to the plan.
  const vehicles = await prisma.shiftVehicle.findMany({ where, select: { saved: true } });
  const { savedPlan } = await prisma.shiftDispatch.findUniqueOrThrow({ where, select: { savedPlan: true } });
  const notes = await loadNotes(database, shift.id);
  const notedSinceSeconds = notes.at(0)?.atSeconds ?? Infinity;
  const ownSeconds = nowSecondsOf(shift) - (shift.situation.behindSeconds ?? 0);
  const plannedIds = new Set(schedule.trips.map(({ id }) => id));
  const addedIds = shift.situation.addedTrips.map(({ id }) => id).filter((id) => !plannedIds.has(id));
  return {
    planned: { scenario: scenarioDrivenBy(shift, scenario), schedule },
    plan: JSON.parse(savedPlan) as SavedPlan,
    vehicles: vehicles.map(({ saved }) => saved as unknown as SavedVehicle),
    tracked: await trackedTripsOf(database, shift),
    additions: await firstRevisionsOf(database, shift.id, addedIds),
    notes,
    earlierNotes:
      notedSinceSeconds >= 1 ? await notesFromOtherRecords(database, shift, notedSinceSeconds) : [],
    // The last fix of one that finished may have come long after its time.
    untilSeconds: shift.status === 'FINISHED' ? 0 : Math.round(ownSeconds),
  };
}

/** Release 0.1.0 took no notes, but its alerts and actions tell of breakdowns, and of what controllers held. */
async function notesFromOtherRecords(
  { prisma }: Database,
  { id: shiftId, situation }: StoredShift,
  notedSinceSeconds: number,
): Promise<Note[]> {
  const vehicleIds = situation.vehicles.map(({ vehicleId }) => vehicleId);
  const alerts = await prisma.alert.findMany({
    where: { shiftId, kind: { in: ['error', 'stopped', 'silent'] } },
  });
  const actions = await prisma.shiftAction.findMany({
    where: { shiftId, status: 'DONE' },
    orderBy: { id: 'asc' },
  });
  const outOfService = new Set<string>();
  const fromAlerts = alerts.flatMap(({ vehicleId, kind, raisedSeconds, clearedSeconds }): Note[] => [
    {
      ...{ vehicleId, topic: 'fault', state: kind as StateOf<'fault'> },
      atSeconds: raisedSeconds - (kind === 'stopped' ? STOPPED_UNNOTICED_SECONDS : 0),
    },
    { vehicleId, topic: 'fault', atSeconds: clearedSeconds ?? Infinity },
  ]);
  const fromActions = actions.flatMap(({ command, atSeconds }) =>
    notesOfCommand(command as unknown as Command, vehicleIds).map((note) => ({
      ...note,
      atSeconds: atSeconds!,
    })),
  );
  const isOfAction = new Set<Note>(fromActions);
  return [...fromActions, ...fromAlerts]
    .filter(({ atSeconds }) => atSeconds < notedSinceSeconds)
    .sort((a, b) => a.atSeconds - b.atSeconds)
    .filter((note) => {
      // Taking a vehicle out of service clears its alerts, which must not end that fault.
      if (!isOfAction.has(note)) return !outOfService.has(note.vehicleId);
      if (note.topic === 'fault') outOfService[note.state ? 'add' : 'delete'](note.vehicleId);
      return true;
    });
}

function notesOfCommand(command: Command, everyone: readonly string[]): Omit<Note, 'atSeconds'>[] {
  switch (command.type) {
    case 'takeOutOfService':
      return [{ vehicleId: command.vehicleId, topic: 'fault', state: 'outOfService' }];
    case 'returnToService':
      return [{ vehicleId: command.vehicleId, topic: 'fault' }];
    case 'hold':
      return [{ vehicleId: command.vehicleId, topic: 'hold', state: { reason: 'held' } }];
    case 'release':
      return [{ vehicleId: command.vehicleId, topic: 'hold' }];
    case 'stopAll':
      return everyone.map((vehicleId) => ({ vehicleId, topic: 'hold', state: { reason: 'allStopped' } }));
    case 'resumeAll':
      return everyone.map((vehicleId) => ({ vehicleId, topic: 'hold' }));
    default:
      return [];
  }
}
