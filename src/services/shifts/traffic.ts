import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Changes } from '../../dispatch/outputs';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Unsubscribe } from '../../store/events';
import type { Core } from '../core';
import { followFeed } from '../telemetry/follow-feed';
import { secondsAt } from './clock';
import { reportsOf } from './reports';

/** Where a dispatcher's time and positions come from: real vehicles, or a rehearsal's drivers. */
export interface Traffic {
  /** How far the network's stored positions have been heard. */
  readonly heardSequence: number;
  /** False while positions of the past are still to come. Until then, nothing is decided on them. */
  readonly isPresent: boolean;
  nowSeconds(): number;
  /** Lets time pass for the dispatcher. Gives the milliseconds until it should be called again. */
  advance(): number;

  stop?(): void;
}

/** How traffic reaches the runner of its shift. */
export interface TrafficHooks {
  /** Runs work on the dispatcher, and stores what comes of it. */
  run: (work: () => void) => void;
  onChanges: (changes: Changes) => void;
  /** Vehicles have moved, whether or not that changed anything else. */
  onMoved: () => void;
}

const LONGEST_TICK_MS = 250;
const SHORTEST_TICK_MS = 10;

export class SiteTraffic implements Traffic {
  isPresent = false;
  readonly stop: Unsubscribe;

  constructor(
    core: Core,
    private readonly shift: StoredShift,
    private readonly dispatcher: Dispatcher,
    public heardSequence: number,
    private readonly hooks: TrafficHooks,
  ) {
    this.stop = followFeed(core, shift.networkId, { afterSequence: heardSequence }, (update) =>
      hooks.run(() => {
        hooks.onChanges(
          dispatcher.report(reportsOf(shift, update.fixes, update.conditions), this.nowSeconds()),
        );
        this.heardSequence = update.sequence;
        this.isPresent = update.isPresent;
        hooks.onMoved();
      }),
    );
  }

  nowSeconds(): number {
    return secondsAt(this.shift, Date.now());
  }

  advance(): number {
    if (!this.isPresent) return LONGEST_TICK_MS;
    this.hooks.onChanges(this.dispatcher.tick(this.nowSeconds()));
    const untilNextMs = (this.dispatcher.nextTickSeconds() - this.nowSeconds()) * 1000;
    return Math.min(LONGEST_TICK_MS, Math.max(SHORTEST_TICK_MS, untilNextMs));
  }
}
