import { NO_EVENT } from './event-graph';
import { NO_RESOURCE, type Way } from './way-graph';
import type { PlacedStage } from './planned-trip';

/** A partial route in the search for one trip: its last stage, and what the route has cost so far. */
export class RouteLabel implements PlacedStage {
  parent: RouteLabel = this;
  leg = 0;
  trackPlace = 0;
  slot = NO_RESOURCE;
  slotPlace = 0;
  gate = NO_RESOURCE;
  gatePlace = 0;
  heldUntilSeconds = 0;

  /** When the stage can end. */
  seconds = 0;
  /** The most by which the route pushes another vehicle past its latest time, and past its earliest. */
  lateSeconds = 0;
  pushSeconds = 0;
  /** The most by which it misses a deadline of its own. */
  overrunSeconds = 0;
  /** Driving beyond the quickest route, and stays in bays. */
  detourSeconds = 0;
  bayStays = 0;
  /** The least time to go from any vertex of this leg so far. */
  nearestSeconds = 0;

  // Events that the stage's beginning waits for, and that its end waits for.
  trackAhead = NO_EVENT;
  slotAhead = NO_EVENT;
  gateAhead = NO_EVENT;
  exitAhead = NO_EVENT;
  /** The latest time among these, over the whole route. No event after it can be in the route's past. */
  pastSeconds = 0;

  // Events that wait for the stage's beginning, and for its end.
  trackBehind = NO_EVENT;
  gateBehind = NO_EVENT;
  exitBehind = NO_EVENT;
  slotBehind = NO_EVENT;
  /** Ending the stage after these times pushes the vehicles behind, and makes them late. */
  calmUntilSeconds = 0;
  dueSeconds = 0;

  cost = Infinity;
  /** The least time from the stage's end to the trip's. */
  leftSeconds = 0;
  /** Whether the later places in the same order are still to be tried. */
  hasLaterPlaces = false;
  /** Names the way, leg and places. Labels with one key compete. */
  key = 0;
  /** The label that was settled before it in its bucket. */
  rival = -1;

  constructor(public way: Way) {}

  copy(other: RouteLabel): void {
    this.parent = other.parent;
    this.way = other.way;
    this.leg = other.leg;
    this.trackPlace = other.trackPlace;
    this.slot = other.slot;
    this.slotPlace = other.slotPlace;
    this.gate = other.gate;
    this.gatePlace = other.gatePlace;
    this.seconds = other.seconds;
    this.lateSeconds = other.lateSeconds;
    this.pushSeconds = other.pushSeconds;
    this.overrunSeconds = other.overrunSeconds;
    this.heldUntilSeconds = 0;
    this.detourSeconds = other.detourSeconds;
    this.bayStays = other.bayStays;
    this.nearestSeconds = other.nearestSeconds;
    this.trackAhead = other.trackAhead;
    this.slotAhead = other.slotAhead;
    this.gateAhead = other.gateAhead;
    this.exitAhead = other.exitAhead;
    this.trackBehind = other.trackBehind;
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
