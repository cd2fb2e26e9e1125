// The deadlines that a shift missed, by the model's rules.
import { overrunsOf, type Overrun } from '../../model/lateness';
import type { TimedTask } from '../../model/timed-tasks';
import { isGivenUp, type RecordedTrip } from './record';
import { isOwn, type CountedWork } from './work';

export interface LateWork extends Pick<Overrun, 'deadline' | 'lateSeconds' | 'atSeconds' | 'node'> {
  tripId: string;
  demandId?: string;
  vehicleId: string;
  /** It was still not done when the shift ended, or is not now. */
  isOpen: boolean;
}

/** Earliest first. */
export function lateWorkOf(work: CountedWork): LateWork[] {
  const trips = new Map(work.trips.map((recorded) => [recorded.trip.id, recorded]));
  const tasks = work.trips.map((recorded) => asIfEndedNow(work, recorded));
  return overrunsOf(tasks, work.problem.demands).flatMap((overrun): LateWork[] => {
    const { deadline, lateSeconds, atSeconds, node, trip: tripId, demand: demandId } = overrun;
    const recorded = trips.get(tripId)!;
    if (!isOwn(recorded, atSeconds)) return [];
    const isOpen = !recorded.isOver && atSeconds >= work.untilSeconds;
    return [
      { deadline, lateSeconds, atSeconds, node, tripId, demandId, vehicleId: recorded.trip.vehicle, isOpen },
    ];
  });
}

/** What a trip has still to do can't be done sooner than now, so it is at least that late. */
function asIfEndedNow({ problem, untilSeconds }: CountedWork, recorded: RecordedTrip): TimedTask {
  const { trip, demand, stops, boundFor, isOver } = recorded;
  const task = problem.taskOf(trip);
  const visits = [...recorded.visits];
  const stopAt = stops.map(({ index }) => index).filter((index) => index < visits.length);
  const add = (node: string): number => visits.push({ node, arrive: untilSeconds, depart: untilSeconds }) - 1;
  if (!isOver) {
    if (visits.length === 0) add(trip.from);
    else if (boundFor === undefined) visits.push({ ...visits.pop()!, depart: untilSeconds });
    const toCome = task.stops.slice(stopAt.length, isGivenUp(recorded) ? stops.length : undefined);
    stopAt.push(...toCome.map(({ node }) => add(node)));
    add(trip.to);
  }
  return { task, entry: { id: trip.id, visits }, stopAt, demand };
}
