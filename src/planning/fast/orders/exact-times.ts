// The final times of a solution. The search links each use only to the one before it, and a vehicle not at all to
// itself, which can leave out a few seconds' clearance from the vehicle before that. Here every gap is kept.
import type { Itinerary, KeptStage } from './itinerary';
import { NO_RESOURCE, type WayGraph } from './way-graph';

/** An event: a stage's beginning, or a trip's end. */
interface Moment {
  rank: number;
  seconds: number;
  vehicle: number;
  stage: KeptStage | undefined;
  next: Moment | undefined;
  waitsFor: { moment: Moment; lagSeconds: number }[];
  latestSeconds: number;
}

export interface StartRules {
  /** Whether the trip is in the yard, and can take its waits there. */
  mayStartLater(itinerary: Itinerary): boolean;
  /** Pairs of trips that have to start in this order. */
  startOrder: [Itinerary, Itinerary][];
}

/** For each itinerary, the times of its stages' beginnings and of its end. */
export function exactTimes(ways: WayGraph, itineraries: Itinerary[], startRules: StartRules): number[][] {
  const trips = itineraries.map((itinerary) => momentsOf(itinerary));
  itineraries.forEach(({ job }, at) => {
    if (itineraries[at + 1]?.job.vehicle === job.vehicle)
      wait(trips[at + 1][0], trips[at].at(-1)!, job.turnaroundSeconds);
  });
  const starts = new Map(itineraries.map((itinerary, at) => [itinerary, trips[at][0]]));
  for (const [first, second] of startRules.startOrder) wait(starts.get(second)!, starts.get(first)!, 0);
  const moments = trips.flat().sort((a, b) => a.rank - b.rank);
  addGaps(ways, moments);

  timeForward(moments);
  // No trip ends later for it, but each starts as late as it can: its waits move to the yard.
  for (const trip of trips) trip.at(-1)!.latestSeconds = trip.at(-1)!.seconds;
  timeBackward(moments);
  itineraries.forEach((itinerary, at) => {
    if (startRules.mayStartLater(itinerary)) trips[at][0].seconds = trips[at][0].latestSeconds;
  });
  timeForward(moments);
  return trips.map((trip) => trip.map(({ seconds }) => seconds));
}

function momentsOf({ job, stages, end }: Itinerary): Moment[] {
  const moments = [...stages, undefined].map((stage): Moment => ({
    rank: (stage ?? end).rank,
    seconds: (stage ?? end).notBeforeSeconds,
    vehicle: job.vehicle,
    stage,
    next: undefined,
    waitsFor: [],
    latestSeconds: Infinity,
  }));
  stages.forEach((stage, at) => {
    moments[at].next = moments[at + 1];
    wait(moments[at + 1], moments[at], stage.leastSeconds);
  });
  return moments;
}

function addGaps(ways: WayGraph, moments: Moment[]): void {
  const { gapSeconds, ownGapSeconds, followingGapSeconds } = ways;
  const lastReleases = new Map<number, Moment>();
  const queue = (resource: number, use: Moment, release: Moment): void => {
    const ahead = lastReleases.get(resource);
    if (ahead && ahead !== use)
      wait(use, ahead, (ahead.vehicle === use.vehicle ? ownGapSeconds : gapSeconds)[resource]);
    lastReleases.set(resource, release);
  };
  // By track and heading: the last use, and the last one by another vehicle than that.
  const tracks = new Map<number, Map<number, Moment[]>>();

  for (const use of moments) {
    if (!use.stage) continue;
    const { way, slot, gate } = use.stage;
    if (slot !== NO_RESOURCE) queue(slot, use, use.next!);
    if (gate !== NO_RESOURCE) queue(gate, use, use);
    if (way.track === NO_RESOURCE) continue;
    const headings = tracks.get(way.track) ?? new Map<number, Moment[]>();
    const isOther = ({ vehicle }: Moment): boolean => vehicle !== use.vehicle;
    for (const [heading, lastUses] of headings) {
      const ahead = lastUses.find(isOther);
      if (!ahead) continue;
      if (heading === way.heading) {
        wait(use, ahead, followingGapSeconds);
        wait(use.next!, ahead.next!, followingGapSeconds);
      } else wait(use, ahead.next!, gapSeconds[way.track]);
    }
    const other = headings.get(way.heading)?.find(isOther);
    tracks.set(way.track, headings.set(way.heading, other ? [use, other] : [use]));
  }
}

function wait(waiting: Moment, moment: Moment, lagSeconds: number): void {
  waiting.waitsFor.push({ moment, lagSeconds });
}

function timeForward(moments: Moment[]): void {
  for (const one of moments)
    for (const { moment, lagSeconds } of one.waitsFor)
      one.seconds = Math.max(one.seconds, moment.seconds + lagSeconds);
}

function timeBackward(moments: Moment[]): void {
  for (const one of moments.toReversed())
    for (const { moment, lagSeconds } of one.waitsFor)
      moment.latestSeconds = Math.min(moment.latestSeconds, one.latestSeconds - lagSeconds);
}
