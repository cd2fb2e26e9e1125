import type { Restriction } from '../model/restriction';
import type { Scenario, Trip } from '../model/scenario';
import type { Movement, Schedule, ScheduledTrip } from '../model/schedule';
import { movementsOf } from '../model/trips';
import { listed } from '../model/words';
import type { ReplanRequest } from '../planning/replan-request';
import { applyCommand } from './commands';
import type { Command, DispatchPolicy, Report } from './inputs';
import { isFinished } from './journey';
import type {
  Alert,
  Changes,
  Instruction,
  PredictedConflict,
  Revision,
  VehicleState,
  WaitingTrip,
} from './outputs';
import { grantPermissions } from './permissions';
import { applyReports, endQuietReservations, finishArrived } from './progress/reports';
import { expectations, giveWay, takeIfBetter } from './repair/improve';
import { ReplanTrigger } from './repair/replan-trigger';
import { replanRequest } from './repair/request';
import { endExpiredRestrictions } from './road-commands';
import { restoreShift, savePlan, saveVehicle, type SavedPlan, type SavedVehicle } from './saving';
import { Shift } from './shift';
import { updateStalls } from './stalls';
import { startShift } from './start';
import { retime } from './timing';
import { alertsOf, waitingTrips } from './views/alerts';
import { InstructionBoard } from './views/instruction-board';
import { predictedConflicts } from './views/predictions';
import { Revisions } from './views/revisions';
import { stateOf } from './views/vehicle-states';

export interface StartOptions {
  nowSeconds: number;
  /** `repair` by default. */
  policy?: DispatchPolicy;
  takeOver?: { dispatcher: Dispatcher; startsLaterBySeconds: number };
  /** What is known before the first permission is given. */
  reports?: readonly Report[];
}

export interface SavedShift {
  plan: SavedPlan;
  vehicles: readonly SavedVehicle[];
  /** The latest revision, and its schedule. */
  revision: Revision;
  schedule: Schedule;
}

/**
 * Runs one shift. It does no I/O and has no clock: each input says what time it is, and tells what it changed. What it
 * gives out is shared, and must not be changed.
 */
export class Dispatcher {
  private readonly board = new InstructionBoard();
  private readonly trigger: ReplanTrigger;
  private activeAlerts = new Map<string, Alert>();
  private nextPermissionSeconds = Infinity;

  private constructor(
    private readonly shift: Shift,
    private readonly revisions: Revisions,
    private planVersion: number,
  ) {
    this.trigger = new ReplanTrigger(shift);
  }

  /** Throws an InputError where the schedule does not fit the scenario. Save the plan and every vehicle afterwards. */
  static start(
    scenario: Scenario,
    schedule: Schedule,
    { nowSeconds, policy = 'repair', takeOver, reports = [] }: StartOptions,
  ): Dispatcher {
    const shift = new Shift(scenario, policy, nowSeconds);
    startShift(shift, schedule, reports, takeOver && { previous: takeOver.dispatcher.shift, ...takeOver });
    const dispatcher = new Dispatcher(shift, Revisions.beforeTheFirst(), 0);
    dispatcher.settle();
    return dispatcher;
  }

  /** Its instructions hold just the saved permissions. New ones, and any new revision, come with the first input. */
  static restore(
    scenario: Scenario,
    { plan, vehicles, revision, schedule }: SavedShift,
    nowSeconds: number,
  ): Dispatcher {
    const shift = restoreShift(scenario, plan, vehicles, nowSeconds);
    const dispatcher = new Dispatcher(
      shift,
      new Revisions({ revision, trips: movementsOf(scenario, schedule) }),
      plan.version,
    );
    dispatcher.board.update(shift, grantPermissions(shift, { onlyLook: true }).obstacles);
    dispatcher.updateAlerts();
    dispatcher.nextPermissionSeconds = shift.nowSeconds;
    return dispatcher;
  }

  report(reports: readonly Report[], nowSeconds: number): Changes {
    return this.handle(nowSeconds, () => applyReports(this.shift, reports));
  }

  /** A bad command throws an InputError and changes nothing. */
  command(command: Command, nowSeconds: number): Changes {
    return this.handle(nowSeconds, () => applyCommand(this.shift, command));
  }

  /** Call it at `nextTickSeconds()`, and about once a second so that silence and delays are noticed. */
  tick(nowSeconds: number): Changes {
    return this.handle(nowSeconds, () => undefined);
  }

  /** When the clock alone will next permit something or end a restriction; Infinity if it won't. */
  nextTickSeconds(): number {
    const ends = this.shift.roadway.inForce.map(({ untilSeconds = Infinity }) => untilSeconds);
    return Math.min(this.nextPermissionSeconds, ...ends);
  }

  /** Whether enough has happened since the last `replanRequest()` to search again. */
  wantsReplan(): boolean {
    return this.trigger.isDue();
  }

  /** The shift as of the latest input. */
  replanRequest(): ReplanRequest {
    this.trigger.noteRequest();
    return replanRequest(this.shift);
  }

  /** Takes a search's trips if they still fit and gain enough. The changes then hold a revision whose cause is `replan`. */
  offer(trips: readonly ScheduledTrip[], nowSeconds: number): Changes {
    return this.handle(nowSeconds, () => {
      if (this.shift.policy !== 'repair' || !takeIfBetter(this.shift, trips)) return;
      this.shift.news = { cause: 'replan', reason: 'A better order was found for the rest of the shift.' };
      this.trigger.noteGain();
    });
  }

  /** Nothing for a vehicle with no trip left. */
  instruction(vehicleId: string): Instruction | undefined {
    return this.board.of(vehicleId);
  }

  instructions(): Instruction[] {
    return [...this.shift.vehicles.keys()].flatMap((id) => this.board.of(id) ?? []);
  }

  vehicles(): VehicleState[] {
    return [...this.shift.vehicles.values()].map((vehicle) => stateOf(this.shift, vehicle));
  }

  revision(): Revision {
    return this.revisions.latest.revision;
  }

  /** As of the latest revision: the past as it was reported, and the future as it was then expected. */
  schedule(): { trips: Movement[] } {
    return { trips: this.revisions.latest.trips };
  }

  /** With the vehicles that now have them; those that were added or made for demands too. */
  trips(): Trip[] {
    return this.shift.journeys.map(({ trip }) => trip);
  }

  waitingTrips(): WaitingTrip[] {
    return waitingTrips(this.shift);
  }

  /** Those that have ended too. */
  restrictions(): Restriction[] {
    return [...this.shift.restrictions];
  }

  alerts(): Alert[] {
    return [...this.activeAlerts.values()];
  }

  /** Worked out on each call. */
  predictedConflicts(): PredictedConflict[] {
    return predictedConflicts(this.shift);
  }

  isAllStopped(): boolean {
    return this.shift.allStopped;
  }

  isFinished(): boolean {
    return this.shift.journeys.every(isFinished);
  }

  unfinishedTripIds(): string[] {
    return this.shift.journeys.filter((journey) => !isFinished(journey)).map(({ trip }) => trip.id);
  }

  savePlan(): SavedPlan {
    return savePlan(this.shift, this.planVersion);
  }

  saveVehicle(vehicleId: string): SavedVehicle {
    const vehicle = this.shift.vehicles.get(vehicleId);
    if (!vehicle) throw new Error(`The shift has no vehicle "${vehicleId}".`);
    return saveVehicle(this.shift, vehicle);
  }

  private handle(nowSeconds: number, apply: () => void): Changes {
    const { shift } = this;
    shift.nowSeconds = Math.max(shift.nowSeconds, nowSeconds);
    endExpiredRestrictions(shift);
    apply();
    return this.settle();
  }

  private settle(): Changes {
    const { shift } = this;
    finishArrived(shift);
    endQuietReservations(shift);
    const stalled = updateStalls(shift).map(({ spec }) => spec.id);
    if (
      stalled.length > 0 &&
      shift.policy === 'repair' &&
      !shift.allStopped &&
      giveWay(shift, expectations(shift))
    ) {
      shift.tell(
        'replan',
        `Others go ahead of ${stalled.length > 1 ? 'vehicles' : 'vehicle'} ${listed(stalled)}.`,
      );
    }
    const wasRetimed = retime(shift, shift.order, shift.timesAreStale);
    const { obstacles, nextSeconds } = grantPermissions(shift);
    this.nextPermissionSeconds = nextSeconds;
    if (shift.planChanged) {
      this.planVersion++;
      shift.notePlannedEnds();
    }
    const changes = {
      instructions: this.board.update(shift, obstacles),
      vehiclesToSave: [...shift.unsavedVehicles].map(({ spec }) => spec.id),
      planChanged: shift.planChanged,
      revision: this.revisions.update(shift, wasRetimed),
      ...this.updateAlerts(),
    };
    shift.forgetChanges();
    return changes;
  }

  private updateAlerts(): Pick<Changes, 'raisedAlerts' | 'clearedAlertKeys'> {
    const before = this.activeAlerts;
    const alerts = alertsOf(this.shift);
    this.activeAlerts = new Map(alerts.map((alert) => [alert.key, alert]));
    return {
      raisedAlerts: alerts.filter(({ key }) => !before.has(key)),
      clearedAlertKeys: [...before.keys()].filter((key) => !this.activeAlerts.has(key)),
    };
  }
}
