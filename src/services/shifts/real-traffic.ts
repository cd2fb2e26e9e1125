// Real vehicles, as their stored positions show them. The dispatcher is told only what those prove.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Command } from '../../dispatch/inputs';
import { InputError } from '../../model/fault';
import type { Scenario, Vehicle } from '../../model/scenario';
import type { Unsubscribe } from '../../store/events';
import type { StoredShift } from '../../store/shifts/shifts';
import { readSequence } from '../../store/telemetry/feed';
import { Atlas } from '../../tracking/atlas';
import { Evidence } from '../../tracking/evidence';
import type { Core } from '../core';
import { followFeed, type FeedUpdate } from '../telemetry/follow-feed';
import { secondsAt } from './clock';
import { Lights } from './lights';
import { troubleReportsOf } from './reports';
import { followSurroundings } from './surroundings';
import type { Traffic, TrafficHooks } from './traffic';

const LONGEST_TICK_MS = 250;
const SHORTEST_TICK_MS = 10;
const LONGEST_CATCHING_UP_MS = 1000;

export class RealTraffic implements Traffic {
  private readonly atlas: Atlas;
  private readonly evidence: Evidence;
  private readonly lights: Lights;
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
    this.evidence = new Evidence(this.atlas, dispatcher, shift.startsAt.getTime());
    this.lights = new Lights(this.atlas.network, this.nowSeconds());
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
    const due = this.evidence.due(this.nowSeconds());
    this.hooks.onChanges(this.dispatcher.report(due, this.nowSeconds()));
    if (due.length > 0) this.noteHeard();
    const { dispatcher } = this;
    this.hooks.onGreens(
      this.lights.update(dispatcher.vehicles(), (id) => dispatcher.instruction(id), this.nowSeconds()),
    );
    const nextSeconds = Math.min(this.dispatcher.nextTickSeconds(), this.evidence.nextDueSeconds());
    return Math.min(LONGEST_TICK_MS, Math.max(SHORTEST_TICK_MS, (nextSeconds - this.nowSeconds()) * 1000));
  }

  async caughtUp(): Promise<void> {
    const untilMs = performance.now() + LONGEST_CATCHING_UP_MS;
    // The reader finds out about an outage for itself.
    const sequence = await readSequence(this.core.store, this.shift.networkId).catch(() => 0);
    while (!(this.isPresent && this.feed.sequence >= sequence) && performance.now() < untilMs)
      await sleep(SHORTEST_TICK_MS);
  }

  onCommand(command: Command): void {
    if (command.type === 'placeVehicle' || command.type === 'clearVehicle')
      this.evidence.forget(command.vehicleId);
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private hear({ fixes, conditions, ...feed }: FeedUpdate): void {
    const nowSeconds = this.nowSeconds();
    const reports = [...this.evidence.weigh(fixes, nowSeconds), ...troubleReportsOf(conditions, nowSeconds)];
    this.hooks.onChanges(this.dispatcher.report(reports, nowSeconds));
    this.feed = feed;
    this.noteHeard();
  }

  /** A tap that may yet be taken back is only in memory, so the next server must hear it again. */
  private noteHeard(): void {
    if (!this.evidence.isHoldingTaps) this.heardSequence = this.feed.sequence;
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
      // Its fixes were weighed by a guess at its speed.
      this.evidence.forget(vehicle.id);
      try {
        this.hooks.onChanges(this.dispatcher.command({ type: 'addVehicle', vehicle }, this.nowSeconds()));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.core.log.warn({ err: error, vehicleId: vehicle.id }, 'A new vehicle could not join the shift');
      }
    }
  }
}
