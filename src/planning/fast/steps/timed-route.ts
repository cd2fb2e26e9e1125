import type { ScheduledTrip } from '../../../model/schedule';
import type { StepJob } from './jobs';
import type { RoadArc, StepNetwork } from './step-network';

/** A route with its times, in time steps. It never changes, so timetables can share it. */
export interface TimedRoute {
  arcs: RoadArc[];
  /** For each arc, when it is entered and when it is left. The time from one arc to the next is spent standing. */
  times: number[];
  start: number;
  end: number;
}

export function timedRouteOf(arcs: RoadArc[], times: number[]): TimedRoute {
  return { arcs, times, start: times[0], end: times[times.length - 1] };
}

export function toScheduledTrip(
  roads: StepNetwork,
  job: StepJob,
  { arcs, times, start, end }: TimedRoute,
): ScheduledTrip {
  const { id, vehicle, demand } = job.trip;
  const step = roads.rules.timeStepSeconds;
  const visits = [
    { node: job.from.id, arrive: start * step, depart: start * step },
    ...arcs.map(({ to }, at) => ({
      node: to.id,
      arrive: times[2 * at + 1] * step,
      depart: (times[2 * at + 2] ?? end) * step,
    })),
  ];
  return demand === undefined ? { id, visits } : { id, vehicle, demand, visits };
}

/** The trip must keep the hard rules. */
export function fromScheduledTrip(roads: StepNetwork, { visits }: ScheduledTrip): TimedRoute {
  const arcs: RoadArc[] = [];
  const times: number[] = [];
  for (let at = 1; at < visits.length; at++) {
    const [from, to] = [visits[at - 1], visits[at]];
    arcs.push(roads.node(from.node).exits.find((arc) => arc.to.id === to.node)!);
    times.push(roads.stepsDown(from.depart), roads.stepsDown(to.arrive));
  }
  return timedRouteOf(arcs, times);
}
