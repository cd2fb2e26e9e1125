// The trips to be planned, in the form that the search reads.
import { legSpeedKph } from '../../../model/driving';
import type { Scenario, Trip } from '../../../model/scenario';
import { PERSONNEL_WEIGHT } from '../../judge';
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

/** `trips` holds each vehicle's trips in driving order, and the listed ones in the scenario's. */
export function jobsOf(scenario: Scenario, roads: StepNetwork, trips: readonly TripToPlan[]): StepJob[] {
  const vehicleIndex = new Map(scenario.vehicles.map(({ id }, index) => [id, index]));
  const jobs = trips.map((trip, index): StepJob => {
    const vehicle = scenario.vehicles[vehicleIndex.get(trip.vehicle)!];
    const from = roads.node(trip.from);
    const outbound = roads.approach(trip.site, legSpeedKph(vehicle, trip, 'outbound'));
    const homeward = roads.approach(trip.to, legSpeedKph(vehicle, trip, 'return'));
    const dwell = roads.stepsUp(trip.dwellSeconds);
    const leastDuration = outbound.stepsToGo[from.index] + dwell + homeward.stepsToGo[outbound.target.index];
    return {
      index,
      trip,
      vehicle: vehicleIndex.get(trip.vehicle)!,
      weight: vehicle.kind === 'personnel' ? PERSONNEL_WEIGHT : 1,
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
  link(jobs, scenario.rules.fixedDepartureOrder);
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
