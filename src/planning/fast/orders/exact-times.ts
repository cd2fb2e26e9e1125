// The final times of a solution. The search links each use only to the one before it, and a vehicle not at all to
// itself, which can leave out a few seconds' clearance from the vehicle before that. Here every gap is kept.
import type { Itinerary, KeptStep } from './itinerary';
import { NO_RESOURCE, type Roads } from './roads';

/** An event: a step's beginning, or a trip's end. */
interface Moment {
  rank: number;
  seconds: number;
  vehicle: number;
  step: KeptStep | undefined;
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

/** For each itinerary, the times of its steps' beginnings and of its end. */
export function exactTimes(roads: Roads, itineraries: Itinerary[], startRules: StartRules): number[][] {
  const trips = itineraries.map((itinerary) => momentsOf(itinerary));
  itineraries.forEach(({ job }, at) => {
    if (itineraries[at + 1]?.job.vehicle === job.vehicle)
      wait(trips[at + 1][0], trips[at].at(-1)!, job.turnaroundSeconds);
  });
  const starts = new Map(itineraries.map((itinerary, at) => [itinerary, trips[at][0]]));
  for (const [first, second] of startRules.startOrder) wait(starts.get(second)!, starts.get(first)!, 0);
  const moments = trips.flat().sort((a, b) => a.rank - b.rank);
  addGaps(roads, moments);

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

function momentsOf({ job, steps, end }: Itinerary): Moment[] {
  const moments = [...steps, undefined].map((step): Moment => ({
    rank: (step ?? end).rank,
    seconds: (step ?? end).notBeforeSeconds,
    vehicle: job.vehicle,
    step,
    next: undefined,
    waitsFor: [],
    latestSeconds: Infinity,
  }));
  steps.forEach((step, at) => {
    moments[at].next = moments[at + 1];
    wait(moments[at + 1], moments[at], step.leastSeconds);
  });
  return moments;
}

function addGaps(roads: Roads, moments: Moment[]): void {
  const { gapSeconds, ownGapSeconds, followingGapSeconds } = roads;
  const lastReleases = new Map<number, Moment>();
  const queue = (resource: number, use: Moment, release: Moment): void => {
    const ahead = lastReleases.get(resource);
    if (ahead && ahead !== use)
      wait(use, ahead, (ahead.vehicle === use.vehicle ? ownGapSeconds : gapSeconds)[resource]);
    lastReleases.set(resource, release);
  };
  // By lane and heading: the last use, and the last one by another vehicle than that.
  const lanes = new Map<number, Map<number, Moment[]>>();

  for (const use of moments) {
    if (!use.step) continue;
    const { way, slot, gate } = use.step;
    if (slot !== NO_RESOURCE) queue(slot, use, use.next!);
    if (gate !== NO_RESOURCE) queue(gate, use, use);
    if (way.lane === NO_RESOURCE) continue;
    const headings = lanes.get(way.lane) ?? new Map<number, Moment[]>();
    const isOther = ({ vehicle }: Moment): boolean => vehicle !== use.vehicle;
    for (const [heading, lastUses] of headings) {
      const ahead = lastUses.find(isOther);
      if (!ahead) continue;
      if (heading === way.heading) {
        wait(use, ahead, followingGapSeconds);
        wait(use.next!, ahead.next!, followingGapSeconds);
      } else wait(use, ahead.next!, gapSeconds[way.lane]);
    }
    const other = headings.get(way.heading)?.find(isOther);
    lanes.set(way.lane, headings.set(way.heading, other ? [use, other] : [use]));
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
