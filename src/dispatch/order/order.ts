// The order of use. It is one sequence of all moves that could be driven one at a time. Each move waits only for earlier
// ones, so no circle of waits can form, and one pass along the sequence gives every time.
import { roundUpToStep } from '../../model/driving';
import { isDeparture, isSeen, visitOf, type Course, type Journey, type Move } from '../journey';
import { Occupancy } from './occupancy';
import type { Roads, Waypoint } from './roads';
import { Step, type Gate } from './step';
import { Timeline } from './timeline';
import { TurnBook } from './turn-book';

/** What an order is laid on. */
export interface Ground {
  roads: Roads;
  timeStepSeconds: number;
  pathOf(journey: Journey): Waypoint[];
}

export function nearestStep(seconds: number, timeStepSeconds: number): number {
  // Adding 0 turns -0 into 0.
  return Math.round(seconds / timeStepSeconds) * timeStepSeconds + 0;
}

export class Order {
  readonly steps: Step[] = [];
  readonly timeline: Timeline;
  private readonly laid = new Map<Journey, { course: Course; path: Waypoint[]; byEvent: Step[] }>();
  private readonly timeStepSeconds: number;

  /** The moves that were seen come first, and then those that are permitted. */
  constructor(ground: Ground, moves: readonly Move[]) {
    this.timeStepSeconds = ground.timeStepSeconds;
    this.timeline = new Timeline(moves.length, (step) => this.restrictedSeconds(step));
    const occupancy = new Occupancy(ground.roads.resources.count);
    const book = new TurnBook(ground.roads.resources.count);
    const lastSteps = new Map<string, Step>();
    for (const move of moves) {
      const { journey } = move;
      let laid = this.laid.get(journey);
      if (!laid)
        this.laid.set(
          journey,
          (laid = { course: journey.course, path: ground.pathOf(journey), byEvent: [] }),
        );
      const step = this.newStep(move, laid.path[visitOf(move.event)], lastSteps.get(journey.trip.vehicle));
      if (isSeen(step)) this.noteSeen(step);
      else this.setGate(step, occupancy);
      book.add(step);
      this.timeline.add(step);
      occupancy.make(step.claims, journey.trip.vehicle);
      lastSteps.set(journey.trip.vehicle, step);
      for (let event = step.event; event < step.end; event++) laid.byEvent.push(step);
      this.steps.push(step);
    }
  }

  /** By event; a pass is there twice. It ends early for a trip that is halted. */
  stepsOf(journey: Journey): readonly Step[] {
    return this.laid.get(journey)?.byEvent ?? [];
  }

  /** Whether the order takes a trip to its end, on the course that it has now. */
  completes(journey: Journey): boolean {
    const laid = this.laid.get(journey);
    return laid?.course === journey.course && laid.byEvent.length === 2 * laid.path.length;
  }

  noteSeen(step: Step): void {
    this.timeline.markSeen(step, nearestStep(step.journey.provenSeconds[step.event], this.timeStepSeconds));
  }

  private newStep(move: Move, waypoint: Waypoint, previous: Step | undefined): Step {
    const leastSeconds =
      move.event === 0
        ? roundUpToStep(previous?.journey.trip.turnaroundSeconds ?? 0, this.timeStepSeconds)
        : waypoint[isDeparture(move.event) ? 'dwellSeconds' : 'driveSeconds'];
    return new Step(move, waypoint, previous, leastSeconds, this.steps.length, this.timeline.seconds);
  }

  /** The earliest that speed limits and narrowings allow. A narrowing holds nobody beyond its end. */
  private restrictedSeconds(step: Step): number {
    const { previous, waits } = step;
    let seconds = previous && !isSeen(previous) ? step.unhinderedSeconds(previous.seconds) : -Infinity;
    for (const { step: first, resource } of waits) {
      if (!resource.narrowing) continue;
      seconds = Math.max(
        seconds,
        Math.min(first.seconds + resource.clearanceSeconds, this.endOf(resource.narrowing)),
      );
    }
    return seconds;
  }

  private setGate(step: Step, occupancy: Occupancy): void {
    const { trip, course } = step.journey;
    const raise = (reason: Gate['reason'], untilSeconds: number): void => {
      const seconds = this.endOf({ untilSeconds });
      if (!step.gate || step.gate.seconds < seconds) step.gate = { reason, seconds };
    };
    if (step.event === 0) raise('notDue', Math.max(trip.earliestStartSeconds, course.notBeforeSeconds));
    const road = isDeparture(step.end - 1) ? step.waypoint.onward : undefined;
    if (road && road.closedUntilSeconds > -Infinity) raise('closed', road.closedUntilSeconds);
    step.obstructed = occupancy.blockers(step.claims, trip.vehicle, -Infinity) !== undefined;
    if (!step.obstructed) return;
    for (const resource of step.claims.takes) {
      const untilSeconds = resource.narrowing?.untilSeconds;
      if (untilSeconds !== undefined && occupancy.rivals(resource, trip.vehicle))
        raise('narrowed', untilSeconds);
    }
  }

  private endOf({ untilSeconds = Infinity }: { untilSeconds?: number }): number {
    return Math.ceil(untilSeconds / this.timeStepSeconds) * this.timeStepSeconds + 0;
  }
}
