// How long each face stood with work for a truck, and no vehicle at it.
import { append, groupBy } from '../../model/collections';
import type { Span } from '../../model/problem/calendar';
import { zoneOf } from '../../model/problem/zones';
import { stopsOf } from '../../model/stops';
import { isGivenUp, stopsMade, type RecordedTrip } from './record';
import { directionsOf, type CountedWork } from './work';

export interface FaceWait {
  node: string;
  waitingSeconds: number;
  /** In all of the plan. */
  plannedWaitingSeconds: number;
  /** With a vehicle stopped at it. */
  servedSeconds: number;
}

interface FaceSpan extends Span {
  /** `wanted`: it has work for a truck. `closed`: it is in the zone of an activity. */
  state: 'wanted' | 'served' | 'closed';
}

export function faceWaitsOf(done: CountedWork, planned: CountedWork): FaceWait[] {
  const [actual, plan] = [spansByFace(done), spansByFace(planned)];
  return [...new Set([...plan.keys(), ...actual.keys()])].map((node) => ({
    node,
    ...timesOf(actual.get(node) ?? [], done.untilSeconds),
    plannedWaitingSeconds: timesOf(plan.get(node) ?? [], Infinity).waitingSeconds,
  }));
}

function spansByFace(work: CountedWork): Map<string, FaceSpan[]> {
  const { network } = work.problem;
  const overSeconds = overSecondsByJob(work);
  const firstArrivals = firstArrivalsByDemand(work.trips);
  const spans = new Map<string, FaceSpan[]>();
  for (const recorded of work.trips) {
    const { trip, stops, visits, demand, addedSeconds = 0 } = recorded;
    const awaited = (trip.after ?? []).map((job) => overSeconds.get(job) ?? 0);
    const readySeconds = Math.max(trip.earliestStartSeconds, Math.round(addedSeconds), ...awaited);
    const [directions, madeCount] = [directionsOf(work, recorded), stopsMade(recorded).length];
    for (const [at, { node }] of stopsOf(trip).entries()) {
      const visit = at < stops.length ? visits.at(stops[at].index) : undefined;
      if (network.node(node).kind !== 'site' || (!visit && isGivenUp(recorded))) continue;
      const arrive = visit?.arrive ?? Infinity;
      if (visit)
        append(spans, node, {
          state: 'served',
          sinceSeconds: arrive,
          untilSeconds: at < madeCount ? visit.depart : Infinity,
        });
      // Nothing says from when a face needs a delivery. Once a pour has begun, it needs the next load.
      const sinceSeconds =
        directions[at] === 'out' ? readySeconds : directions[at] && firstArrivals.get(demand);
      if (sinceSeconds !== undefined)
        append(spans, node, { state: 'wanted', sinceSeconds, untilSeconds: arrive });
    }
  }
  for (const { activity, startSeconds: sinceSeconds = Infinity, endSeconds = Infinity } of work.activities) {
    for (const node of zoneOf(network, activity).nodes)
      spans.get(node)?.push({ state: 'closed', sinceSeconds, untilSeconds: endSeconds });
  }
  return new Map([...spans].filter(([, own]) => own.some(({ state }) => state === 'wanted')));
}

/** Infinity for one that is not over. */
function overSecondsByJob({ trips, activities }: CountedWork): Map<string, number> {
  const overSecondsOf = (recorded: RecordedTrip): number => {
    const [made, count] = [stopsMade(recorded), stopsOf(recorded.trip).length];
    if (count === 0) return recorded.isOver ? recorded.visits.at(-1)!.arrive : Infinity;
    return made.length === count ? recorded.visits[made[count - 1].index].depart : Infinity;
  };
  const over = new Map(activities.map(({ activity, endSeconds = Infinity }) => [activity.id, endSeconds]));
  for (const recorded of trips.filter((one) => !isGivenUp(one)))
    over.set(recorded.job, Math.max(over.get(recorded.job) ?? 0, overSecondsOf(recorded)));
  return over;
}

function firstArrivalsByDemand(trips: readonly RecordedTrip[]): Map<string | undefined, number> {
  const arrivalOf = ({ stops, visits }: RecordedTrip): number =>
    visits[stops.at(0)?.index ?? -1]?.arrive ?? Infinity;
  const made = trips.filter(({ demand }) => demand !== undefined);
  return new Map(
    [...groupBy(made, ({ demand }) => demand)].map(([demand, own]) => [
      demand,
      Math.min(...own.map(arrivalOf)),
    ]),
  );
}

function timesOf(
  spans: readonly FaceSpan[],
  endSeconds: number,
): Pick<FaceWait, 'waitingSeconds' | 'servedSeconds'> {
  const changes = spans
    .flatMap(({ state, sinceSeconds, untilSeconds }) => {
      const [since, until] = [Math.max(0, sinceSeconds), Math.min(untilSeconds, endSeconds)];
      return since < until
        ? [
            { state, seconds: since, by: 1 },
            { state, seconds: until, by: -1 },
          ]
        : [];
    })
    .sort((a, b) => a.seconds - b.seconds);
  const open = { wanted: 0, served: 0, closed: 0 };
  const times = { waitingSeconds: 0, servedSeconds: 0 };
  for (const [at, { state, seconds, by }] of changes.entries()) {
    open[state] += by;
    const lastsSeconds = (changes[at + 1]?.seconds ?? seconds) - seconds;
    if (open.served > 0) times.servedSeconds += lastsSeconds;
    else if (open.wanted > 0 && open.closed === 0) times.waitingSeconds += lastsSeconds;
  }
  return times;
}
