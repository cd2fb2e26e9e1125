// Saves a dispatcher bit by bit as it works, and brings it back.
import { isDeepStrictEqual } from 'node:util';
import { NoteTaker } from '../../analysis/report/note-taker';
import type { Note } from '../../analysis/report/notes';
import type { Round } from '../../analysis/forecast/forecaster';
import { Dispatcher, type SavedShift } from '../../dispatch/dispatcher';
import type { Changes, Instruction } from '../../dispatch/outputs';
import type { SavedPlan, SavedVehicle } from '../../dispatch/saved/format';
import { indexById } from '../../model/collections';
import type { Scenario } from '../../model/scenario';
import { makespanSeconds, type Movement } from '../../model/schedule';
import { writeNotes } from '../reports/notes';
import { loadRound } from '../forecasts/forecasts';
import type { Store, Transaction } from '../store';
import { noteShiftEvents } from '../webhooks/shift-events';
import { findRevisions, loadRevisedTrips, revisionRecord, type RevisionRecord } from './revisions';
import {
  asJson,
  loadShift,
  updateShift,
  type Green,
  type ShiftAlert,
  type Situation,
  type StoredShift,
} from './shifts';

/** What is to be written, as it was at one moment. The dispatcher may work on while it is written. */
export interface Progress {
  clockSeconds: number;
  situation: Situation;
  savedPlan?: string;
  /** JSON of `VehicleProgress[]`. */
  vehicles?: string;
  revisions: RevisionRecord[];
  notes: Note[];
  /** All that are open. Absent where they are as before. */
  alerts?: ShiftAlert[];
}

interface VehicleProgress {
  id: string;
  saved: SavedVehicle;
  instruction?: Instruction;
}

/** Gathers a dispatcher's changes between one write and the next. */
export class UnsavedChanges {
  private vehicleIds = new Set<string>();
  private revisions: RevisionRecord[] = [];
  private planChanged = false;
  private alertsChanged = false;
  private deviceAlerts: ShiftAlert[] = [];
  private forecastAlerts: ShiftAlert[] = [];
  private additions: Pick<Situation, 'addedVehicles' | 'addedDemands'> = {};
  private greens: Green[] = [];
  private greensChanged = false;
  private revisedTrips: Movement[];
  private readonly noteTaker: NoteTaker;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly scenario: Scenario,
  ) {
    this.revisedTrips = dispatcher.schedule().trips;
    this.noteTaker = new NoteTaker(dispatcher);
  }

  /** For a dispatcher that has just been started. */
  static ofNew(dispatcher: Dispatcher, scenario: Scenario): UnsavedChanges {
    const changes = new UnsavedChanges(dispatcher, scenario);
    changes.addEverything();
    changes.revisions = [revisionRecord(dispatcher.revision(), [], changes.revisedTrips)];
    return changes;
  }

  get isEmpty(): boolean {
    return (
      this.vehicleIds.size === 0 &&
      this.revisions.length === 0 &&
      !this.planChanged &&
      !this.alertsChanged &&
      !this.greensChanged
    );
  }

  add(changes: Changes): void {
    const { instructions, vehiclesToSave, planChanged, revision, raisedAlerts, clearedAlertKeys } = changes;
    this.noteTaker.hear(changes);
    for (const id of [...instructions, ...vehiclesToSave]) this.vehicleIds.add(id);
    this.planChanged ||= planChanged;
    this.alertsChanged ||= raisedAlerts.length + clearedAlertKeys.length > 0;
    if (!revision) return;
    const { trips } = this.dispatcher.schedule();
    this.revisions.push(revisionRecord(revision, this.revisedTrips, trips));
    this.revisedTrips = trips;
  }

  setGreens(greens: Green[]): void {
    this.greensChanged ||= !isDeepStrictEqual(greens, this.greens);
    this.greens = greens;
  }

  setDeviceAlerts(alerts: ShiftAlert[]): void {
    this.alertsChanged ||= !isDeepStrictEqual(alerts, this.deviceAlerts);
    this.deviceAlerts = alerts;
  }

  setForecastAlerts(alerts: ShiftAlert[]): void {
    this.alertsChanged ||= !isDeepStrictEqual(alerts, this.forecastAlerts);
    this.forecastAlerts = alerts;
  }

  /** For a dispatcher that has just been restored. */
  addEverything(): void {
    this.vehicleIds = new Set(this.dispatcher.vehicles().map(({ vehicleId }) => vehicleId));
    this.planChanged = this.alertsChanged = true;
  }

  take(clockSeconds: number): Progress {
    const { dispatcher } = this;
    const vehicles = [...this.vehicleIds].map((id): VehicleProgress => ({
      id,
      saved: dispatcher.saveVehicle(id),
      instruction: dispatcher.instruction(id),
    }));
    const plan = this.planChanged ? dispatcher.savePlan() : undefined;
    if (plan?.formatVersion === 2) {
      const [vehicles, demands] = [indexById(this.scenario.vehicles), indexById(this.scenario.demands)];
      this.additions = {
        addedVehicles: plan.vehicles.filter(({ id }) => !vehicles.has(id)),
        addedDemands: plan.directions.demands
          .map(({ demand }) => demand)
          .filter(({ id }) => !demands.has(id)),
      };
    }
    const progress: Progress = {
      clockSeconds,
      situation: this.situation(),
      savedPlan: plan && JSON.stringify(plan),
      vehicles: vehicles.length > 0 ? JSON.stringify(vehicles) : undefined,
      revisions: this.revisions,
      notes: this.noteTaker.take(),
      alerts: this.alertsChanged
        ? [...dispatcher.alerts(), ...this.deviceAlerts, ...this.forecastAlerts]
        : undefined,
    };
    this.vehicleIds = new Set();
    this.revisions = [];
    this.planChanged = this.alertsChanged = this.greensChanged = false;
    return progress;
  }

  private situation(): Situation {
    const { dispatcher } = this;
    const listedIds = new Set(this.scenario.trips.map(({ id }) => id));
    const endSeconds = dispatcher.expectedEndSeconds();
    return structuredClone({
      vehicles: dispatcher.vehicles(),
      restrictions: dispatcher.restrictions(),
      waitingTrips: dispatcher.waitingTrips(),
      addedTrips: dispatcher.trips().filter(({ id }) => !listedIds.has(id)),
      ...this.additions,
      greens: this.greens,
      behindSeconds: dispatcher.behindSeconds(),
      allStopped: dispatcher.isAllStopped(),
      expectedEndSeconds: Math.ceil(endSeconds ?? makespanSeconds({ trips: this.revisedTrips })),
      isEndKnown: endSeconds !== undefined,
      cancelledTripIds: dispatcher.cancelledTripIds(),
      activities: dispatcher.activities(),
      demands: dispatcher.demands(),
      evacuation: dispatcher.evacuation(),
    });
  }
}

export async function writeProgress(
  transaction: Transaction,
  shiftId: string,
  { clockSeconds, situation, savedPlan, vehicles, revisions, notes, alerts }: Progress,
  heardSequence: number,
): Promise<void> {
  const { prisma } = transaction;
  const queueEvents = await noteShiftEvents(transaction, shiftId);
  const revision = revisions.at(-1)?.number;
  await prisma.shiftDispatch.updateMany({ where: { shiftId }, data: { savedPlan, heardSequence } });
  const version = await updateShift(transaction, shiftId, {
    clockSeconds,
    situation: asJson(situation),
    revision,
  });
  if (vehicles) {
    await prisma.$executeRaw`
      INSERT INTO shift_vehicles (shift_id, vehicle_id, version, saved, instruction)
      SELECT ${shiftId}, id, ${version}, saved, instruction
      FROM jsonb_to_recordset(${vehicles}::jsonb) AS vehicle(id text, saved jsonb, instruction jsonb)
      ON CONFLICT (shift_id, vehicle_id)
      DO UPDATE SET version = excluded.version, saved = excluded.saved, instruction = excluded.instruction`;
  }
  if (revisions.length > 0)
    await prisma.revision.createMany({ data: revisions.map((record) => ({ ...record, shiftId })) });
  await writeNotes(transaction, shiftId, version, notes);
  if (alerts) await writeAlerts(transaction, shiftId, alerts, clockSeconds);
  await queueEvents();
}

/** Makes these the shift's open alerts. One that stays open keeps its id and acknowledgement, and takes the new words. */
export async function writeAlerts(
  { prisma }: Transaction,
  shiftId: string,
  alerts: ShiftAlert[],
  clockSeconds: number,
): Promise<void> {
  const open = { shiftId, clearedSeconds: null };
  const keys = alerts.map(({ key }) => key);
  await prisma.alert.updateMany({
    where: { ...open, key: { notIn: keys } },
    data: { clearedSeconds: clockSeconds },
  });
  const known = new Map((await prisma.alert.findMany({ where: open })).map((alert) => [alert.key, alert]));
  for (const { key, message } of alerts) {
    const { id, message: before } = known.get(key) ?? { message };
    if (message !== before) await prisma.alert.update({ where: { id }, data: { message } });
  }
  await prisma.alert.createMany({
    data: alerts
      .filter(({ key }) => !known.has(key))
      .map(({ key, kind, vehicleId, tripId, activityId, message }) => ({
        ...{ shiftId, key, kind, vehicleId, tripId, activityId, message },
        raisedSeconds: clockSeconds,
      })),
  });
}

export interface ResumableShift {
  shift: StoredShift;
  heardSequence: number;
  forecastRound?: Round;
  restore: (scenario: Scenario, nowSeconds: number) => Dispatcher;
}

/** No one may be writing to the shift: hold its lease, or revoke it first. */
export async function loadSavedShift(
  database: Store | Transaction,
  shiftId: string,
): Promise<ResumableShift> {
  const { prisma } = database;
  const shift = await loadShift(database, shiftId);
  const { savedPlan, heardSequence } = await prisma.shiftDispatch.findUniqueOrThrow({ where: { shiftId } });
  const vehicles = await prisma.shiftVehicle.findMany({ where: { shiftId }, select: { saved: true } });
  const [revision] = await findRevisions(database, { where: { shiftId, number: shift.revision } });
  const saved: SavedShift = {
    plan: JSON.parse(savedPlan) as SavedPlan,
    vehicles: vehicles.map(({ saved }) => saved as unknown as SavedVehicle),
    revision,
    behindSeconds: shift.situation.behindSeconds,
    schedule: { trips: structuredClone(await loadRevisedTrips(database, shiftId, shift.revision)) },
  };
  return {
    shift,
    heardSequence: Number(heardSequence),
    forecastRound: await loadRound(database, shiftId),
    restore: (scenario, nowSeconds) => Dispatcher.restore(scenario, saved, nowSeconds),
  };
}
