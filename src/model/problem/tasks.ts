// Work as legs between stops.
import type { Trip, Vehicle } from '../scenario';
import { startsLoaded, stopsOf } from '../stops';
import type { Dwell } from './measured';
import type { Profile } from './profiles';

/** A stop with its least times on the time step. */
export interface TaskStop {
  node: string;
  dwellSeconds: number;
  /** 0 where it has none. */
  notBeforeSeconds: number;
  /** Infinity where it has none. */
  dueSeconds: number;
}

export interface TaskLeg {
  from: string;
  to: string;
  loaded: boolean;
  profile: Profile;
}

/** A trip as its vehicle drives it. Leg `k` ends at stop `k`, and the last leg at the trip's end. */
export interface Task {
  trip: Trip;
  vehicle: Vehicle;
  stops: TaskStop[];
  legs: TaskLeg[];
}

interface Times {
  profileOf(vehicle: Vehicle, loaded: boolean): Profile;
  dwellOf(vehicle: Vehicle, node: string, setSeconds: number): Dwell;
  onStep(seconds: number): number;
}

export function compileTask(trip: Trip, vehicle: Vehicle, times: Times): Task {
  const written = stopsOf(trip);
  const stops = written.map(({ node, dwellSeconds, notBeforeSeconds = 0, dueSeconds = Infinity }) => ({
    node,
    dwellSeconds: times.dwellOf(vehicle, node, dwellSeconds).seconds,
    notBeforeSeconds: times.onStep(notBeforeSeconds),
    dueSeconds,
  }));
  const starts = [{ node: trip.from, leavesLoaded: startsLoaded(trip) }, ...written];
  const legs = starts.map(({ node, leavesLoaded: loaded }, at) => ({
    from: node,
    to: stops[at]?.node ?? trip.to,
    loaded,
    profile: times.profileOf(vehicle, loaded),
  }));
  return { trip, vehicle, stops, legs };
}

/** On empty roads; Infinity where it can't be driven. */
export function legSeconds({ from, to, profile }: TaskLeg): number {
  return profile.routesTo(to).costFrom(from);
}

/** From its start to its end on empty roads, with its dwells, but with no wait and no turnaround. */
export function taskSeconds({ legs, stops }: Task): number {
  return legs.reduce((sum, leg, at) => sum + legSeconds(leg) + (stops[at]?.dwellSeconds ?? 0), 0);
}
