import { NO_EVENT } from './event-graph';
import { NO_RESOURCE, type Way } from './roads';
import type { PlacedStep } from './solution';

/** A partial route in the search for one trip: its last step, and what the route has cost so far. */
export class Label implements PlacedStep {
  parent: Label = this;
  leg = 0;
  lanePlace = 0;
  slot = NO_RESOURCE;
  slotPlace = 0;
  gate = NO_RESOURCE;
  gatePlace = 0;

  /** When the step can end. */
  seconds = 0;
  /** The most by which the route pushes another vehicle past its latest time, and past its earliest. */
  lateSeconds = 0;
  pushSeconds = 0;
  /** Driving beyond the quickest route, and stays in bays. */
  detourSeconds = 0;
  bayStays = 0;
  /** The least time to go from any stop of this leg so far. */
  nearestSeconds = 0;

  // Events that the step's beginning waits for, and that its end waits for.
  laneAhead = NO_EVENT;
  slotAhead = NO_EVENT;
  gateAhead = NO_EVENT;
  exitAhead = NO_EVENT;
  /** The latest time among these, over the whole route. No event after it can be in the route's past. */
  pastSeconds = 0;

  // Events that wait for the step's beginning, and for its end.
  laneBehind = NO_EVENT;
  gateBehind = NO_EVENT;
  exitBehind = NO_EVENT;
  slotBehind = NO_EVENT;
  /** Ending the step after these times pushes the vehicles behind, and makes them late. */
  calmUntilSeconds = 0;
  dueSeconds = 0;

  cost = 0;
  /** The least time from the step's end to the trip's. */
  leftSeconds = 0;
  /** Whether the later places in the same order are still to be tried. */
  hasLaterPlaces = false;
  /** Names the way, leg and places. Labels with one key compete. */
  key = 0;
  /** The label that was settled before it in its bucket. */
  rival = -1;

  constructor(public way: Way) {}

  copy(other: Label): void {
    this.parent = other.parent;
    this.way = other.way;
    this.leg = other.leg;
    this.lanePlace = other.lanePlace;
    this.slot = other.slot;
    this.slotPlace = other.slotPlace;
    this.gate = other.gate;
    this.gatePlace = other.gatePlace;
    this.seconds = other.seconds;
    this.lateSeconds = other.lateSeconds;
    this.pushSeconds = other.pushSeconds;
    this.detourSeconds = other.detourSeconds;
    this.bayStays = other.bayStays;
    this.nearestSeconds = other.nearestSeconds;
    this.laneAhead = other.laneAhead;
    this.slotAhead = other.slotAhead;
    this.gateAhead = other.gateAhead;
    this.exitAhead = other.exitAhead;
    this.laneBehind = other.laneBehind;
    this.gateBehind = other.gateBehind;
    this.exitBehind = other.exitBehind;
    this.slotBehind = other.slotBehind;
    this.calmUntilSeconds = other.calmUntilSeconds;
    this.dueSeconds = other.dueSeconds;
    this.key = other.key;
    this.hasLaterPlaces = false;
  }

  isRoot(): boolean {
    return this.parent === this;
  }
}
