// The order of use. It is one sequence of all moves that could be driven one at a time. Each move waits only for earlier
// ones, so no circle of waits can form, and one pass along the sequence gives every time.
import { roundUpToStep } from '../../model/driving';
import { isDeparture, isSeen, visitOf, type Course, type Journey, type Move } from '../journey';
import { Occupancy } from './occupancy';
import { claimsOf } from './resources';
import type { Roads, Waypoint } from './roads';
import type { Step } from './step';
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
  private readonly laid = new Map<Journey, { course: Course; path: Waypoint[]; byEvent: Step[] }>();
  private readonly timeStepSeconds: number;
  private seenSteps = 0;

  /** The moves that were seen come first, and then those that are permitted. */
  constructor(ground: Ground, moves: readonly Move[]) {
    this.timeStepSeconds = ground.timeStepSeconds;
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
    step.seconds = nearestStep(step.journey.provenSeconds[step.event], this.timeStepSeconds);
  }

  /** Gives each step that is still to come its earliest time. */
  retime(nowSeconds: number): void {
    const { steps } = this;
    while (this.seenSteps < steps.length && isSeen(steps[this.seenSteps])) this.seenSteps++;
    for (let at = this.seenSteps; at < steps.length; at++) {
      const step = steps[at];
      if (isSeen(step)) continue;
      const { previous, gate, waits } = step;
      let seconds =
        previous && !isSeen(previous) ? unhinderedSeconds(step, previous.seconds) : step.readySeconds;
      if (seconds < nowSeconds) seconds = nowSeconds;
      if (gate && seconds < gate.seconds) seconds = gate.seconds;
      for (let index = 0; index < waits.length; index++) {
        const { step: first, resource } = waits[index];
        let clearSeconds = first.seconds + resource.clearanceSeconds;
        if (resource.narrowing) clearSeconds = Math.min(clearSeconds, this.endOf(resource.narrowing));
        if (seconds < clearSeconds) seconds = clearSeconds;
      }
      step.seconds = seconds;
    }
  }

  private newStep({ journey, event, end }: Move, waypoint: Waypoint, previous: Step | undefined): Step {
    const turnaroundSeconds = previous?.journey.trip.turnaroundSeconds ?? 0;
    const onTheWaySeconds = isDeparture(event) ? waypoint.dwellSeconds : waypoint.driveSeconds;
    return {
      journey,
      event,
      end,
      waypoint,
      claims: claimsOf(waypoint.turn, { event, end }),
      previous,
      leastSeconds: event === 0 ? roundUpToStep(turnaroundSeconds, this.timeStepSeconds) : onTheWaySeconds,
      waits: [],
      obstructed: false,
      gate: undefined,
      readySeconds: -Infinity,
      seconds: 0,
    };
  }

  private setGate(step: Step, occupancy: Occupancy): void {
    const { trip, course } = step.journey;
    const raise = (reason: 'notDue' | 'closed' | 'narrowed', untilSeconds: number): void => {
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

/** When a step could be made with nobody in the way, given when the vehicle made the one before. */
export function unhinderedSeconds(step: Step, previousSeconds: number): number {
  const { limited } = step.waypoint;
  const isSlowed = limited && !isDeparture(step.event) && previousSeconds < limited.untilSeconds;
  return previousSeconds + (isSlowed ? limited.driveSeconds : step.leastSeconds);
}
