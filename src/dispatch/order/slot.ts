import { isDeparture, type Journey, type Move } from '../journey';
import { mayEndAfter } from './limits';
import { claimsOf, type Claims, type Resource } from './resources';
import type { Waypoint } from './paths';

export interface Wait {
  slot: Slot;
  resource: Resource;
}

/** What the clock must show first: the trip's start, a stop's earliest departure, or the end of a break or a restriction. */
export interface Gate {
  reason: 'notDue' | 'offDuty' | 'closed' | 'narrowed';
  seconds: number;
}

/** A move with its place in the order of use. */
export class Slot implements Move {
  readonly journey: Journey;
  readonly event: number;
  readonly end: number;
  readonly claims: Claims;
  /** The other vehicles' slots that go first. */
  readonly waits: Wait[] = [];
  /** Somebody is in its way at its place in the order. Only a narrowing that is waited out, or a vehicle out of place, causes that. */
  obstructed = false;
  gate: Gate | undefined = undefined;

  constructor(
    move: Move,
    readonly waypoint: Waypoint,
    /** The same vehicle's slot before it, and the least time from that one. */
    readonly previous: Slot | undefined,
    readonly leastSeconds: number,
    readonly index: number,
    private readonly timeline: { secondsAt(index: number): number },
  ) {
    this.journey = move.journey;
    this.event = move.event;
    this.end = move.end;
    this.claims = claimsOf(waypoint.turn, move);
  }

  /** On the time step: when it is expected, or when it was shown to have happened. */
  get seconds(): number {
    return this.timeline.secondsAt(this.index);
  }

  /** Whether a permission may end with it. If not, it is permitted only together with the next. */
  get mayEnd(): boolean {
    return mayEndAfter(this.waypoint.limits, this);
  }

  /** When it could be made with nobody in the way, given when the vehicle made the slot before. */
  unhinderedSeconds(previousSeconds: number): number {
    const { limited } = this.waypoint;
    const isSlowed = limited && !isDeparture(this.event) && previousSeconds < limited.untilSeconds;
    return previousSeconds + (isSlowed ? limited.driveSeconds : this.leastSeconds);
  }
}
