// The radio link of one cab, and the server's end of it.
import type { Network } from '../../model/network';
import type { Random } from '../../model/random';
import { DEFAULT_STOP_LINE_METERS } from '../../model/fields/rules';
import type { Atlas } from '../../tracking/atlas';
import { DeviceClock, MAX_AHEAD_MS } from '../../tracking/clock';
import { isTooCoarse, type HeardFix } from '../../tracking/fix';
import { locate, sourceOf } from '../../tracking/locate';
import type { Bearing } from '../../tracking/match-point';
import type { DeviceReading } from '../../tracking/reading';
import type { Disturbances } from '../disturbances';
import type { Orders } from '../orders';
import type { Truck } from './truck';

/** An instruction that is lost comes with the next heartbeat, or the one after. */
const HEARTBEAT_SECONDS = 5;
const MOST_LOSSES = 2;
/** The link reaches this far past the stop line into a hole. */
const FRINGE_METERS = 5;

export function isInTouch(network: Network, { arc, node, offsetMeters, leftMeters, orders }: Truck): boolean {
  const hasLink = (id: string): boolean => network.touching(id).some(({ noLink }) => !noLink);
  if (!arc) return node === undefined || network.node(node).kind === 'portal' || hasLink(node);
  if (!arc.segment.noLink) return true;
  const reachMeters = (orders?.stopLineMeters ?? DEFAULT_STOP_LINE_METERS) + FRINGE_METERS;
  return (offsetMeters <= reachMeters && hasLink(arc.from)) || (leftMeters <= reachMeters && hasLink(arc.to));
}

export class RadioLink {
  private readonly clock = new DeviceClock();
  private stored: { atMs: number; reading: DeviceReading }[] = [];
  private coming: { orders: Orders; atSeconds: number }[] = [];
  private lastSent?: Orders;
  private bearing?: Bearing;
  private latestMs = -Infinity;

  constructor(
    private readonly atlas: Atlas,
    private readonly disturbances: Disturbances,
    private readonly random: Random,
    private readonly skewMs: number,
  ) {}

  get isBusy(): boolean {
    return this.coming.length > 0;
  }

  send(orders: Orders, nowSeconds: number): void {
    if (orders === this.lastSent) return;
    this.lastSent = orders;
    const { instructionDelaySeconds = 0, instructionLossShare = 0 } = this.disturbances;
    let losses = 0;
    while (losses < MOST_LOSSES && instructionLossShare > 0 && this.random.chance(instructionLossShare))
      losses++;
    this.coming.push({
      orders,
      atSeconds: nowSeconds + instructionDelaySeconds + losses * HEARTBEAT_SECONDS,
    });
  }

  /** Forgets the instructions on their way. */
  clear(): void {
    this.coming = [];
    this.lastSent = undefined;
  }

  /** The newest that has got through. It makes all older ones needless. */
  receive(nowSeconds: number): Orders | undefined {
    const newest = this.coming.findLastIndex(({ atSeconds }) => atSeconds <= nowSeconds);
    return newest < 0 ? undefined : this.coming.splice(0, newest + 1)[newest].orders;
  }

  store(readings: readonly DeviceReading[], nowSeconds: number): void {
    for (const reading of readings) this.stored.push({ atMs: 1000 * nowSeconds + this.skewMs, reading });
  }

  /** Sends all that is stored, and adds to `heard` what the server makes of it: it corrects the clock, and matches each fix. */
  forward(
    vehicleId: string,
    nowSeconds: number,
    route: readonly string[] | undefined,
    heard: HeardFix[],
  ): void {
    const { stored } = this;
    if (stored.length === 0) return;
    this.stored = [];
    this.clock.hear(stored[stored.length - 1].atMs, 1000 * nowSeconds);
    for (const { atMs: deviceMs, reading } of stored) {
      const atMs = deviceMs - this.clock.offsetMs;
      if (atMs < this.latestMs || atMs > 1000 * nowSeconds + MAX_AHEAD_MS) continue;
      const placed = locate(this.atlas, reading, this.bearing, route);
      if (!placed) continue;
      const { match, bearing, point } = placed;
      this.latestMs = atMs;
      if (bearing && !isTooCoarse(reading)) this.bearing = bearing;
      const { accuracyMeters } = reading;
      heard.push({
        vehicleId,
        atMs,
        match,
        place: bearing?.place,
        point,
        accuracyMeters,
        source: sourceOf(reading),
      });
    }
  }
}
