import type { Restriction } from '../model/restriction';
import type { Scenario, Trip } from '../model/scenario';
import {
  makespanSeconds,
  type ScheduledActivity,
  type Movement,
  type Schedule,
  type ScheduledTrip,
} from '../model/schedule';
import { movementsOf } from '../model/trips';
import { listed } from '../model/words';
import type { ReplanRequest } from '../planning/replan-request';
import { applyCommand } from './commands/apply';
import { evacuationState, keepEvacuating } from './commands/evacuation';
import { endExpiredRestrictions } from './commands/roads';
import type { Command, DispatchPolicy, Report } from './inputs';
import { isCutShort, isFinished } from './journey';
import type {
  ActivityState,
  Alert,
  Changes,
  DemandState,
  EvacuationState,
  Instruction,
  ActivityInHand,
} from './outputs';
import type { PredictedConflict, Revision, VehicleState, WaitingTrip } from './outputs';
import { grantPermissions } from './permissions';
import { applyReports, endQuietReservations, finishArrived, renewOrder } from './progress/reports';
import { updateTails } from './progress/tails';
import { OrderWatch } from './repair/order-watch';
import { expectations, giveWay, takeIfBetter } from './repair/improve';
import { ReplanTrigger } from './repair/replan-trigger';
import { replanRequest } from './repair/request';
import type { SavedPlan, SavedVehicle } from './saved/format';
import { restoreShift } from './saved/restore';
import { savePlan, saveVehicle } from './saved/save';
import { Shift } from './shift';
import { updateStalls } from './stalls';
import { startShift } from './start';
import { retime } from './timing';
import { activitiesInHand, activityStarts, activityStateOf } from './views/activities';
import { AlertBoard } from './views/alert-board';
import { waitingTrips } from './views/alerts';
import { demandStateOf } from './views/demands';
import { InstructionBoard } from './views/instruction-board';
import { predictedConflicts } from './views/predictions';
import { isShiftOver, Revisions } from './views/revisions';
import { stateOf } from './views/vehicle-states';

export interface StartOptions {
  nowSeconds: number;
  /** `repair` by default. */
  policy?: DispatchPolicy;
  /** It is not over when its work is. */
  staysOpen?: boolean;
  /** With `keepsWork`, the trips and activities that it has not begun are taken over too. */
  takeOver?: { dispatcher: Dispatcher; startsLaterBySeconds: number; keepsWork?: boolean };
  /** Its time begins at 0, however late it is, and follows its fixes until one of them is fresh. */
  mayBePlayedBack?: boolean;
  /** What is known before the first permission is given. */
  reports?: readonly Report[];
  /**
   * False where nobody reads expected times, as in a simulation. Permissions are the same, but instructions have no
   * times and a delay makes no revision, which spares most of the work.
   */
  showsTimes?: boolean;
}

export interface SavedShift {
  plan: SavedPlan;
  vehicles: readonly SavedVehicle[];
  /** The latest revision, and its schedule. */
  revision: Revision;
  schedule: Schedule;
  behindSeconds?: number;
}

function newestSeconds(reports: readonly Report[]): number {
  let seconds = -Infinity;
  for (const report of reports)
    if ('place' in report && !report.byHand) seconds = Math.max(seconds, report.atSeconds);
  return seconds;
}

/**
 * Runs one shift. It does no I/O and has no clock: each input says what time it is, and tells what it changed. What it
 * gives out is shared, and must not be changed.
 */
export class Dispatcher {
  private readonly board: InstructionBoard;
  private readonly trigger: ReplanTrigger;
  private readonly watch: OrderWatch;
  private readonly alertBoard = new AlertBoard();
  private nextPermissionSeconds = Infinity;

  private constructor(
    private readonly shift: Shift,
    private readonly revisions: Revisions,
    private planVersion: number,
    private readonly showsTimes = true,
  ) {
    this.board = new InstructionBoard(showsTimes);
    this.trigger = new ReplanTrigger(shift);
    this.watch = new OrderWatch(shift);
  }

  /** Throws an InputError where the schedule does not fit the scenario. Save the plan and every vehicle afterwards. */
  static start(
    scenario: Scenario,
    schedule: Schedule,
    {
      nowSeconds,
      policy = 'repair',
      staysOpen = false,
      takeOver,
      mayBePlayedBack,
      reports = [],
      showsTimes,
    }: StartOptions,
  ): Dispatcher {
    const behindSeconds = mayBePlayedBack
      ? Math.max(0, Math.min(nowSeconds, takeOver?.dispatcher.behindSeconds() ?? Infinity))
      : 0;
    const shift = new Shift(scenario, policy, nowSeconds - behindSeconds);
    shift.behindSeconds = behindSeconds;
    shift.catchUp(nowSeconds, newestSeconds(reports));
    shift.direct({ staysOpen });
    startShift(shift, schedule, reports, takeOver && { previous: takeOver.dispatcher.shift, ...takeOver });
    const dispatcher = new Dispatcher(shift, Revisions.beforeTheFirst(), 0, showsTimes);
    dispatcher.settle();
    return dispatcher;
  }

  /** Its instructions hold just the saved permissions. New ones, and any new revision, come with the first input. */
  static restore(
    scenario: Scenario,
    { plan, vehicles, revision, schedule, behindSeconds = 0 }: SavedShift,
    nowSeconds: number,
  ): Dispatcher {
    const shift = restoreShift(scenario, plan, vehicles, nowSeconds - behindSeconds);
    shift.behindSeconds = behindSeconds;
    const dispatcher = new Dispatcher(
      shift,
      new Revisions({ revision, trips: movementsOf(scenario, schedule) }),
      plan.version,
    );
    const { obstacles } = grantPermissions(shift, { onlyLook: true });
    dispatcher.board.update(shift, obstacles);
    dispatcher.alertBoard.update(shift, obstacles);
    dispatcher.nextPermissionSeconds = shift.nowSeconds;
    return dispatcher;
  }

  /** For the layers of Adit that work from all of a running shift, such as forecasts. They only read it. */
  get state(): Shift {
    return this.shift;
  }

  report(reports: readonly Report[], nowSeconds: number): Changes {
    const { shift } = this;
    const heardSeconds = newestSeconds(reports);
    shift.lagSeconds = Math.min(shift.lagSeconds, nowSeconds - heardSeconds);
    shift.catchUp(nowSeconds, heardSeconds);
    return this.handle(nowSeconds, () => applyReports(shift, reports));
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
    return this.shift.roadway.inForce.reduce(
      (seconds, { untilSeconds = Infinity }) => Math.min(seconds, untilSeconds),
      this.nextPermissionSeconds,
    );
  }

  /** Whether enough has happened since the last `replanRequest()` to search again. */
  wantsReplan(): boolean {
    return this.replanEffort() > 0;
  }

  /** How long that search should be, as a multiple of the usual. Ask before `replanRequest()`. */
  replanEffort(): number {
    return this.trigger.effort();
  }

  /** The shift as of the latest input. */
  replanRequest(): ReplanRequest {
    this.trigger.noteRequest();
    return replanRequest(this.shift);
  }

  /** Takes a search's trips if they still fit and gain enough. The changes then hold a revision whose cause is `replan`. */
  offer(trips: ScheduledTrip[], nowSeconds: number, activities?: ScheduledActivity[]): Changes {
    return this.handle(nowSeconds, () => {
      if (this.shift.policy !== 'repair' || !takeIfBetter(this.shift, { trips, activities })) return;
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
  schedule(): Schedule & { trips: Movement[] } {
    const { trips } = this.revisions.latest;
    return this.shift.activities.length > 0 ? { trips, activities: activityStarts(this.shift) } : { trips };
  }

  /** As of the latest revision. Nobody knows it while any work is blocked, or everyone is stopped. */
  expectedEndSeconds(): number | undefined {
    const { shift } = this;
    const isBlocked = [...shift.journeys, ...shift.activities].some(({ waiting }) => waiting);
    if (isBlocked || shift.directions.allStopped) return undefined;
    return makespanSeconds(this.schedule(), shift.problem.activities);
  }

  activities(): ActivityState[] {
    return this.shift.activities.map((journey) => activityStateOf(this.shift, journey));
  }

  activitiesInHand(): ActivityInHand[] {
    return activitiesInHand(this.shift);
  }

  demands(): DemandState[] {
    return this.shift.directions.demands.map((one) => demandStateOf(this.shift, one));
  }

  evacuation(): EvacuationState | undefined {
    return evacuationState(this.shift);
  }

  /** Those that were called off or turned back with work undone, before or after they began. */
  cancelledTripIds(): string[] {
    const { journeys, directions } = this.shift;
    const begun = journeys.filter((journey) => journey.cancelled && isCutShort(journey));
    return [...directions.droppedTripIds, ...begun.map(({ trip }) => trip.id)];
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
    return [...this.shift.directions.restrictions];
  }

  alerts(): Alert[] {
    return this.alertBoard.active();
  }

  /** Worked out on each call. */
  predictedConflicts(): PredictedConflict[] {
    return predictedConflicts(this.shift);
  }

  /** How far its own time is behind the clock that it is told. Save it with the rest. */
  behindSeconds(): number {
    return this.shift.behindSeconds;
  }

  isAllStopped(): boolean {
    return this.shift.directions.allStopped;
  }

  isFinished(): boolean {
    return isShiftOver(this.shift);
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
    shift.catchUp(nowSeconds);
    renewOrder(shift);
    endExpiredRestrictions(shift);
    apply();
    return this.settle();
  }

  private settle(): Changes {
    const { shift } = this;
    finishArrived(shift);
    updateTails(shift);
    if (keepEvacuating(shift)) finishArrived(shift);
    endQuietReservations(shift);
    const stalled = updateStalls(shift).map(({ spec }) => spec.id);
    if (
      stalled.length > 0 &&
      shift.policy === 'repair' &&
      !shift.directions.allStopped &&
      giveWay(shift, expectations(shift))
    ) {
      shift.tell(
        'replan',
        `Others go ahead of ${stalled.length > 1 ? 'vehicles' : 'vehicle'} ${listed(stalled)}.`,
      );
    }
    const wasRetimed = retime(shift, shift.order, shift.timesAreStale);
    this.watch.keep();
    const first = grantPermissions(shift);
    const { obstacles, nextSeconds } = this.watch.unlock(first.obstacles) ? grantPermissions(shift) : first;
    this.nextPermissionSeconds = nextSeconds;
    if (shift.planChanged) {
      this.planVersion++;
      this.notePlannedEnds();
    }
    const instructions = this.board.update(shift, obstacles);
    const revision = this.revisions.update(shift, wasRetimed && this.showsTimes);
    const { vehicles, plan } = shift.takeUnsaved();
    const vehiclesToSave = [...vehicles].map(({ spec }) => spec.id);
    const { raisedAlerts, clearedAlertKeys } = this.alertBoard.update(shift, obstacles);
    return { instructions, vehiclesToSave, planChanged: plan, revision, raisedAlerts, clearedAlertKeys };
  }

  /** A trip that was not in the schedule counts as planned to end when it is first expected to. */
  private notePlannedEnds(): void {
    const { shift } = this;
    for (const journey of shift.journeys) {
      if (journey.plannedEndSeconds !== undefined || !shift.order.completes(journey)) continue;
      shift.updateJourney(journey, { plannedEndSeconds: shift.order.slotsOf(journey).at(-1)?.seconds });
    }
  }
}
