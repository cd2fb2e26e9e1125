import type { Move } from '../journey';
import type { Claims, Resource } from './resources';
import type { Waypoint } from './roads';

/** A move with its place in the order of use. */
export interface Step extends Move {
  waypoint: Waypoint;
  claims: Claims;
  /** The same vehicle's step before it, and the least time from that one. */
  previous: Step | undefined;
  leastSeconds: number;
  /** The other vehicles' steps that go first. */
  waits: Wait[];
  /** Somebody is in its way at its place in the order. Only a narrowing's end, or a vehicle out of place, causes that. */
  obstructed: boolean;
  /** What the clock must show first: the trip's start, or the end of a restriction. */
  gate: { reason: 'notDue' | 'closed' | 'narrowed'; seconds: number } | undefined;
  /** For a vehicle's next step: the earliest that its last position allows. */
  readySeconds: number;
  /** On the time step: when it is expected, or when it was shown to have happened. */
  seconds: number;
}

export interface Wait {
  step: Step;
  resource: Resource;
}
