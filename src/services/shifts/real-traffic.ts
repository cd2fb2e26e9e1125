// Real vehicles, as their stored positions show them.
import type { Dispatcher } from '../../dispatch/dispatcher';
import { InputError } from '../../model/fault';
import type { Scenario, Vehicle } from '../../model/scenario';
import type { Unsubscribe } from '../../store/events';
import type { StoredShift } from '../../store/shifts/shifts';
import { Atlas } from '../../tracking/atlas';
import type { Core } from '../core';
import { followFeed, type FeedUpdate } from '../telemetry/follow-feed';
import { secondsAt } from './clock';
import { reportsOf, troubleReportsOf } from './reports';
import { followSurroundings } from './surroundings';
import type { Traffic, TrafficHooks } from './traffic';

const LONGEST_TICK_MS = 250;
const SHORTEST_TICK_MS = 10;

export class RealTraffic implements Traffic {
  private readonly atlas: Atlas;
  private readonly subscriptions: Unsubscribe[];
  private feed: Pick<FeedUpdate, 'sequence' | 'isPresent'>;
  private knowsSurroundings = false;

  constructor(
    private readonly core: Core,
    private readonly shift: StoredShift,
    scenario: Scenario,
    private readonly dispatcher: Dispatcher,
    public heardSequence: number,
    private readonly hooks: TrafficHooks,
  ) {
    this.atlas = new Atlas(scenario);
    this.feed = { sequence: heardSequence, isPresent: false };
    this.subscriptions = [
      followFeed(core, shift.networkId, { afterSequence: heardSequence }, (update) =>
        hooks.run(() => this.hear(update)),
      ),
      followSurroundings(core, shift, ({ fleet = [], alerts }) =>
        hooks.run(() => {
          this.admit(fleet);
          hooks.onDeviceAlerts(alerts);
          this.knowsSurroundings = true;
        }),
      ),
    ];
  }

  get isPresent(): boolean {
    return this.feed.isPresent && this.knowsSurroundings;
  }

  nowSeconds(): number {
    return secondsAt(this.shift, Date.now());
  }

  advance(): number {
    if (!this.isPresent) return LONGEST_TICK_MS;
    this.hooks.onChanges(this.dispatcher.tick(this.nowSeconds()));
    const nextSeconds = this.dispatcher.nextTickSeconds();
    return Math.min(LONGEST_TICK_MS, Math.max(SHORTEST_TICK_MS, (nextSeconds - this.nowSeconds()) * 1000));
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private hear({ fixes, conditions, ...feed }: FeedUpdate): void {
    const nowSeconds = this.nowSeconds();
    const reports = [...reportsOf(this.shift, fixes), ...troubleReportsOf(conditions, nowSeconds)];
    this.hooks.onChanges(this.dispatcher.report(reports, nowSeconds));
    this.feed = feed;
    this.noteHeard();
  }

  private noteHeard(): void {
    this.heardSequence = this.feed.sequence;
    this.hooks.onMoved();
  }

  /** Until then, a new vehicle that reports holds its road as a visitor. */
  private admit(fleet: readonly Vehicle[]): void {
    const members = new Set(
      this.dispatcher.vehicles().flatMap(({ vehicleId, visitor }) => (visitor ? [] : vehicleId)),
    );
    for (const { home, ...rest } of fleet.filter(({ id }) => !this.atlas.vehicles.has(id))) {
      // Its home may have come with the same edit, and the shift keeps its roads.
      const vehicle = { ...rest, ...(home !== undefined && this.atlas.network.hasNode(home) && { home }) };
      this.atlas.vehicles.set(vehicle.id, vehicle);
      if (members.has(vehicle.id)) continue;
      try {
        this.hooks.onChanges(this.dispatcher.command({ type: 'addVehicle', vehicle }, this.nowSeconds()));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.core.log.warn({ err: error, vehicleId: vehicle.id }, 'A new vehicle could not join the shift');
      }
    }
  }
}
