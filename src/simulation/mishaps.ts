// Disturbances as they strike: on the time step, and the same for one seed whatever the policy.
import { groupBy } from '../model/collections';
import type { Span } from '../model/problem/calendar';
import type { Problem } from '../model/problem/problem';
import { drawnSeconds } from '../model/problem/spread';
import { Random } from '../model/random';
import { holdsAt, type Restriction } from '../model/restriction';
import type { Activity, Vehicle } from '../model/scenario';
import type { Disturbances } from './disturbances';

export type RoadEvent = Restriction & Span & { type: 'close' | 'narrow' };

export class Mishaps {
  /** Earliest first. One that begins while another of its type lasts on the segment ends no sooner than that one. */
  readonly roadEvents: RoadEvent[] = [];
  /** When the last event is over. */
  readonly lastSeconds: number;
  private readonly stops: Map<string, Span[]>;

  constructor(
    private readonly disturbances: Disturbances,
    private readonly seed: number,
    private readonly problem: Problem,
  ) {
    const { network } = problem;
    const events = disturbances.events
      .filter(({ forSeconds }) => forSeconds > 0)
      .toSorted((a, b) => a.atSeconds - b.atSeconds)
      .map((event) => ({
        ...event,
        sinceSeconds: event.atSeconds,
        untilSeconds: event.atSeconds + event.forSeconds,
      }));
    this.lastSeconds = events.reduce((last, { untilSeconds }) => Math.max(last, untilSeconds), 0);
    this.stops = groupBy(
      events.filter((event) => event.type === 'stop'),
      ({ vehicle }) => vehicle,
    );
    for (const event of events) {
      if (event.type === 'stop') continue;
      const { type, from, to, sinceSeconds } = event;
      const segment = network.segmentBetween(from, to);
      if (type === 'narrow' && segment?.lanes === 1) continue;
      const earlier = this.roadEvents.filter(
        (other) => other.type === type && network.segmentBetween(other.from, other.to) === segment,
      );
      const untilSeconds = Math.max(event.untilSeconds, ...earlier.map((other) => other.untilSeconds));
      this.roadEvents.push({ type, from, to, sinceSeconds, untilSeconds });
    }
  }

  /** `spread` is the one that was measured at the site, if any was. The noise comes on top of it. */
  driveSeconds(plannedSeconds: number, tripId: string, from: string, to: string, spread = 0): number {
    return this.stretched(plannedSeconds, this.disturbances.speedNoise, [tripId, from, to], spread);
  }

  dwellSeconds(plannedSeconds: number, tripId: string, node: string, spread = 0): number {
    return this.stretched(plannedSeconds, this.disturbances.dwellNoise, [tripId, node], spread);
  }

  /** From a stop's set dwell, by what was measured there. */
  stopSeconds(vehicle: Vehicle, tripId: string, stop: { node: string; dwellSeconds: number }): number {
    const { seconds, spread } = this.problem.dwellOf(vehicle, stop.node, stop.dwellSeconds);
    return this.dwellSeconds(seconds, tripId, stop.node, spread);
  }

  activitySeconds({ id, durationSeconds }: Pick<Activity, 'id' | 'durationSeconds'>): number {
    return this.stretched(durationSeconds, this.disturbances.activityNoise ?? 0, ['activity', id]);
  }

  /** The share of a drive's time that a hasty driver saves. */
  savedShare(tripId: string, from: string, to: string): number {
    const { fasterShare = 0 } = this.disturbances;
    return fasterShare && fasterShare * Random.labelled(this.seed, 'faster', tripId, from, to).next();
  }

  isStopped(vehicleId: string, atSeconds: number): boolean {
    return this.stops.get(vehicleId)?.some((stop) => holdsAt(stop, atSeconds)) ?? false;
  }

  /** When a vehicle has done so many seconds of work, and is not stopped. */
  afterWorking(vehicleId: string, fromSeconds: number, workSeconds: number): number {
    let [seconds, left] = [fromSeconds, workSeconds];
    for (const { sinceSeconds, untilSeconds } of this.stops.get(vehicleId) ?? []) {
      if (sinceSeconds > this.onStep(seconds + left)) break;
      left = Math.max(0, left - Math.max(0, sinceSeconds - seconds));
      seconds = Math.max(seconds, untilSeconds);
    }
    return this.onStep(seconds + left);
  }

  /** How much of a span of time a vehicle was not stopped. */
  workedSeconds(vehicleId: string, fromSeconds: number, toSeconds: number): number {
    let [seconds, worked] = [fromSeconds, 0];
    for (const { sinceSeconds, untilSeconds } of this.stops.get(vehicleId) ?? []) {
      worked += Math.max(0, Math.min(sinceSeconds, toSeconds) - seconds);
      seconds = Math.max(seconds, untilSeconds);
    }
    return worked + Math.max(0, toSeconds - seconds);
  }

  /** The first time, from the given one on, when a segment can be entered. */
  whenOpen(from: string, to: string, fromSeconds: number): number {
    const { network } = this.problem;
    const segment = network.segmentBetween(from, to);
    let seconds = fromSeconds;
    for (const event of this.roadEvents) {
      const isMet = event.type === 'close' && event.sinceSeconds <= seconds && seconds < event.untilSeconds;
      if (isMet && network.segmentBetween(event.from, event.to) === segment)
        seconds = this.onStep(event.untilSeconds);
    }
    return seconds;
  }

  private stretched(meanSeconds: number, noise: number, labels: string[], spread = 0): number {
    const { timeStepSeconds } = this.problem.rules;
    const seconds =
      spread === 0
        ? meanSeconds
        : drawnSeconds(meanSeconds, spread, Random.labelled(this.seed, 'spread', ...labels), timeStepSeconds);
    return this.onStep(
      noise === 0 ? seconds : seconds * (1 + noise * Random.labelled(this.seed, ...labels).next()),
    );
  }

  private onStep(seconds: number): number {
    return this.problem.onStep(seconds);
  }
}
