// The trips to be planned, in the form that the search reads.
import { weightOf } from '../../../model/problem/cost';
import type { Problem } from '../../../model/problem/problem';
import type { Trip } from '../../../model/scenario';
import type { Approach, RoadNode, StepNetwork } from './step-network';

/** A listed trip, or one that is made for a demand. */
export type TripToPlan = Trip & { demand?: string };

/** All times are in time steps. */
export interface StepJob {
  /** Every job comes after those that it must follow. */
  index: number;
  trip: TripToPlan;
  vehicle: number;
  /** How much a delay to it matters. */
  weight: number;
  from: RoadNode;
  outbound: Approach;
  homeward: Approach;
  earliestStart: number;
  dwell: number;
  turnaround: number;
  /** On empty roads. */
  leastDuration: number;
  /** The least time from its start to the end of the shift. */
  leastToFinish: number;
  /** Of the same vehicle. */
  previous: StepJob | undefined;
  next: StepJob | undefined;
  /** From the same node, where the order of departures is fixed. */
  leader: StepJob | undefined;
  follower: StepJob | undefined;
}

/** Each trip has one stop. `trips` holds each vehicle's trips in driving order, and the listed ones in the scenario's. */
export function jobsOf(problem: Problem, roads: StepNetwork, trips: readonly TripToPlan[]): StepJob[] {
  const vehicleIndex = new Map(problem.vehicles.map(({ id }, index) => [id, index]));
  const jobs = trips.map((trip, index): StepJob => {
    const { vehicle, legs, stops } = problem.taskOf(trip);
    const from = roads.node(trip.from);
    const [outbound, homeward] = legs.map((leg) => roads.approach(leg));
    const dwell = roads.stepsUp(stops[0].dwellSeconds);
    const leastDuration = outbound.stepsToGo[from.index] + dwell + homeward.stepsToGo[outbound.target.index];
    return {
      index,
      trip,
      vehicle: vehicleIndex.get(trip.vehicle)!,
      weight: weightOf(vehicle),
      from,
      outbound,
      homeward,
      earliestStart: roads.stepsUp(trip.earliestStartSeconds),
      dwell,
      turnaround: roads.stepsUp(trip.turnaroundSeconds),
      leastDuration,
      leastToFinish: leastDuration,
      previous: undefined,
      next: undefined,
      leader: undefined,
      follower: undefined,
    };
  });
  link(jobs, problem.rules.fixedDepartureOrder);
  for (const job of jobs.toReversed()) {
    if (job.next) job.leastToFinish += job.turnaround + job.next.leastToFinish;
    if (job.follower)
      job.leastToFinish = Math.max(job.leastToFinish, roads.minDepartureGap + job.follower.leastToFinish);
  }
  return jobs;
}

function link(jobs: readonly StepJob[], isOrderFixed: boolean): void {
  const lastOfVehicle = new Map<number, StepJob>();
  const lastFromNode = new Map<RoadNode, StepJob>();
  for (const job of jobs) {
    job.previous = lastOfVehicle.get(job.vehicle);
    if (job.previous) job.previous.next = job;
    lastOfVehicle.set(job.vehicle, job);
    if (!isOrderFixed || job.trip.demand !== undefined) continue;
    job.leader = lastFromNode.get(job.from);
    if (job.leader) job.leader.follower = job;
    lastFromNode.set(job.from, job);
  }
}
