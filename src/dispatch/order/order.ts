// The order of use. It is one sequence of all moves that could be driven one at a time. Each move waits only for earlier
// ones, so no circle of waits can form, and one pass along the sequence gives every time.
import { nearestStep, roundUpToStep } from '../../model/driving';
import { beginEvent, isDeparture, isSeen, overEvent, visitOf } from '../journey';
import type { Course, Journey, Move } from '../journey';
import { heldBefore, type Ground } from './ground';
import { Occupancy } from './occupancy';
import type { Waypoint } from './paths';
import { AFTER } from './resources';
import { Slot, type Gate } from './slot';
import { Timeline } from './timeline';
import { TurnBook } from './turn-book';

const NO_SLOTS: readonly Slot[] = [];

export class Order {
  readonly slots: Slot[] = [];
  readonly timeline: Timeline;
  private readonly laid = new Map<Journey, { course: Course; path: Waypoint[]; byEvent: Slot[] }>();
  private readonly timeStepSeconds: number;

  /** The moves that were seen come first, and then those that are permitted. */
  constructor(ground: Ground, moves: readonly Move[]) {
    this.timeStepSeconds = ground.timeStepSeconds;
    this.timeline = new Timeline(moves.length, (slot) => this.restrictedSeconds(slot));
    const occupancy = new Occupancy(ground.roadway.resources.count);
    const book = new TurnBook(ground.roadway.resources.count);
    const lastSlots = new Map<string, Slot>();
    for (const [vehicleId, takes] of heldBefore(ground, moves)) {
      occupancy.make({ frees: [], takes }, vehicleId);
      book.hold(takes);
    }
    for (const move of moves) {
      const { journey } = move;
      let laid = this.laid.get(journey);
      if (!laid)
        this.laid.set(
          journey,
          (laid = { course: journey.course, path: ground.pathOf(journey), byEvent: [] }),
        );
      const slot = this.newSlot(move, laid.path[visitOf(move.event)], lastSlots.get(journey.trip.vehicle));
      if (isSeen(slot)) this.noteSeen(slot);
      else this.setGate(slot, occupancy);
      book.add(slot);
      if (journey.trip.after && !isSeen(slot)) this.awaitWork(ground, slot);
      occupancy.make(slot.claims, journey.trip.vehicle);
      lastSlots.set(journey.trip.vehicle, slot);
      for (let event = slot.event; event < slot.end; event++) laid.byEvent.push(slot);
      this.slots.push(slot);
      hoistToRunStart(slot);
    }
    for (const slot of this.slots) this.timeline.add(slot);
  }

  /** By event; a pass is there twice. It ends early for a trip that is halted. */
  slotsOf(journey: Journey): readonly Slot[] {
    return this.laid.get(journey)?.byEvent ?? NO_SLOTS;
  }

  /** Whether the order takes a trip to its end, on the course that it has now. */
  completes(journey: Journey): boolean {
    const laid = this.laid.get(journey);
    return laid?.course === journey.course && laid.byEvent.length === 2 * laid.path.length;
  }

  noteSeen(slot: Slot): void {
    this.timeline.markSeen(slot, nearestStep(slot.journey.provenSeconds[slot.event], this.timeStepSeconds));
  }

  private newSlot(move: Move, waypoint: Waypoint, previous: Slot | undefined): Slot {
    const leastSeconds =
      move.event === 0
        ? roundUpToStep(previous?.journey.trip.turnaroundSeconds ?? 0, this.timeStepSeconds)
        : waypoint[isDeparture(move.event) ? 'dwellSeconds' : 'driveSeconds'];
    return new Slot(move, waypoint, previous, leastSeconds, this.slots.length, this.timeline);
  }

  private awaitWork(ground: Ground, slot: Slot): void {
    if (slot.event !== beginEvent(slot.journey)) return;
    for (const other of ground.awaitedBy(slot.journey)) {
      const over = this.slotsOf(other).at(overEvent(other) ?? Infinity);
      if (over) slot.waits.push({ slot: over, resource: AFTER });
      else slot.obstructed = true;
    }
  }

  /** The earliest that speed limits and narrowings allow. A narrowing holds nobody beyond its end. */
  private restrictedSeconds(slot: Slot): number {
    const { previous, waits } = slot;
    let seconds = previous && !isSeen(previous) ? slot.unhinderedSeconds(previous.seconds) : -Infinity;
    for (const { slot: first, resource } of waits) {
      if (!resource.narrowing) continue;
      seconds = Math.max(
        seconds,
        Math.min(first.seconds + resource.clearanceSeconds, this.endOf(resource.narrowing)),
      );
    }
    return seconds;
  }

  private setGate(slot: Slot, occupancy: Occupancy): void {
    const { trip, course, offDutyUntilSeconds } = slot.journey;
    const raise = (reason: Gate['reason'], untilSeconds: number): void => {
      const seconds = this.endOf({ untilSeconds });
      if (!slot.gate || slot.gate.seconds < seconds) slot.gate = { reason, seconds };
    };
    if (slot.event === 0) raise('notDue', Math.max(trip.earliestStartSeconds, course.notBeforeSeconds));
    if (slot.event === 0 && offDutyUntilSeconds !== undefined) raise('offDuty', offDutyUntilSeconds);
    const { onward, notBeforeSeconds } = slot.waypoint;
    const road = isDeparture(slot.end - 1) ? onward : undefined;
    if (road && notBeforeSeconds) raise('notDue', notBeforeSeconds);
    if (road && road.closedUntilSeconds > -Infinity) raise('closed', road.closedUntilSeconds);
    slot.obstructed = occupancy.blockers(slot.claims, trip.vehicle, -Infinity) !== undefined;
    if (!slot.obstructed) return;
    for (const resource of slot.claims.takes) {
      const untilSeconds = resource.narrowing?.untilSeconds ?? Infinity;
      if (untilSeconds < Infinity && occupancy.rivals(resource, trip.vehicle))
        raise('narrowed', untilSeconds);
    }
  }

  private endOf({ untilSeconds = Infinity }: { untilSeconds?: number }): number {
    return Math.ceil(untilSeconds / this.timeStepSeconds) * this.timeStepSeconds + 0;
  }
}

/** Where a permission can't end, the vehicle must not set off until it can go on. So the run's first slot waits for all of it. */
function hoistToRunStart(slot: Slot): void {
  let first = slot;
  while (first.event > 0 && first.previous && !first.previous.mayEnd && !isSeen(first.previous))
    first = first.previous;
  if (first === slot) return;
  first.waits.push(...slot.waits.filter((wait) => wait.slot.index < first.index));
  const { gate } = slot;
  if (gate && gate.reason !== 'notDue' && gate.seconds > (first.gate?.seconds ?? -Infinity))
    first.gate = gate;
}
