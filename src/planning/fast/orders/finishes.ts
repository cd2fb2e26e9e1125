// What the search makes least, as one number that most good moves show in.
import { weightOf } from '../../../model/problem/cost';
import type { Random } from '../../../model/random';
import { append } from '../../../model/collections';
import { breachSecondsOf, lateEventOf, overrunsIn } from './deadlines';
import { NO_EVENT } from './event-graph';
import { secondsAfterOver } from './jobs';
import { overEventOf, type PlannedTrip } from './planned-trip';
import type { TripsToCome } from './trips-to-come';
import type { Solution } from './solution';

/** A time that is this many softnesses below the greatest adds next to nothing. */
const FELT_WITHIN = 12;
// So large that no gain in what comes after makes up for a second of what comes before.
const BREACH_WEIGHT = 1000;
const PAST_LIMIT_WEIGHT = 100;
const LATE_EVENT_SHARE = 0.6;

/** Near the greatest of the times, and higher the more of them are within about `softnessSeconds` of it. */
function softMaximum(times: ArrayLike<number>, softnessSeconds: number): number {
  if (times.length === 0) return 0;
  let greatest = 0;
  for (let at = 0; at < times.length; at++) greatest = Math.max(greatest, times[at]);
  let sum = 0;
  for (let at = 0; at < times.length; at++)
    if (times[at] > greatest - FELT_WITHIN * softnessSeconds)
      sum += Math.exp((times[at] - greatest) / softnessSeconds);
  return greatest + softnessSeconds * Math.log(sum);
}

export class Finishes {
  softnessSeconds = 1;
  lateWeight = 1;
  /** Set while the later trips are out. */
  toCome: TripsToCome | undefined = undefined;
  // The events that the end of the day follows from, and when each alone would have it end.
  private readonly events: number[] = [];
  private readonly times: number[] = [];

  /** With `settledSeconds` the makespan is settled, and the aim is to have all jobs over soon within it. */
  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
    private readonly settledSeconds?: number,
  ) {}

  /** A sweep aims at the makespan in any case, as it knows no more of the trips that are out. */
  get limitSeconds(): number | undefined {
    return this.toCome ? undefined : this.settledSeconds;
  }

  /** More trips can only add to it. `isComplete` is false while trips for demands are still to be made. */
  cost(isComplete = true): number {
    const { solution, limitSeconds } = this;
    const faults = this.lateWeight * this.faultSeconds(isComplete);
    if (limitSeconds === undefined) return faults + softMaximum(this.finishTimes(), this.softnessSeconds);
    const pastSeconds = Math.max(0, solution.makespanSeconds() - limitSeconds);
    return faults + PAST_LIMIT_WEIGHT * pastSeconds + this.meanOverSeconds(this.softnessSeconds);
  }

  /** What the cost stands for, most important first. */
  results(): number[] {
    const overSeconds = this.limitSeconds === undefined ? 0 : this.meanOverSeconds(Number.EPSILON);
    return [this.faultSeconds(true), this.solution.makespanSeconds(), overSeconds];
  }

  /** An event whose coming sooner would lower the cost, drawn by its weight in it. */
  lateEvent(): number {
    const { solution, random } = this;
    const { activities, graph, agenda } = solution;
    if (agenda.isTimed) {
      const events = [
        ...activities.filter((activity) => activity.breachSeconds() > 0).map(({ start }) => start),
        ...overrunsIn(solution).map(({ overrun, trip }) => lateEventOf(solution, overrun, trip)),
      ];
      if (events.length > 0 && random.chance(LATE_EVENT_SHARE)) return random.pick(events);
    }
    let latest = NO_EVENT;
    let latestScore = -Infinity;
    const consider = (event: number, seconds = graph.earliest[event]): void => {
      const noise = -Math.log(-Math.log(random.next() + Number.EPSILON));
      const score = seconds + this.softnessSeconds * noise;
      if (score > latestScore) [latest, latestScore] = [event, score];
    };
    if (this.limitSeconds === undefined) {
      this.finishTimes().forEach((seconds, at) => consider(this.events[at], seconds));
    } else {
      for (const trip of random.pick(this.tripsByJob())) consider(overEventOf(graph, trip) || trip.end);
    }
    return latest;
  }

  /** Each vehicle is due a share of the way from its finish to the makespan, and up to `noiseSeconds` later. */
  setDueTimes(slackShare: number, noiseSeconds: number): void {
    const { earliest, latest } = this.solution.graph;
    const { events, limitSeconds } = this;
    const times = this.finishTimes();
    let makespanSeconds = limitSeconds ?? 0;
    for (const seconds of times) makespanSeconds = Math.max(makespanSeconds, seconds);
    for (let at = 0; at < events.length; at++) {
      const event = events[at];
      if (event === NO_EVENT) continue;
      const gapSeconds = makespanSeconds - times[at];
      const slackSeconds = slackShare * gapSeconds + noiseSeconds * this.random.next();
      latest[event] = Math.min(
        latest[event],
        earliest[event] + (limitSeconds === undefined ? slackSeconds : gapSeconds),
      );
    }
  }

  private faultSeconds(isComplete: boolean): number {
    const { solution } = this;
    if (!solution.agenda.isTimed) return 0;
    const overruns = overrunsIn(solution, isComplete);
    return overruns.reduce(
      (sum, { overrun }) => sum + overrun.lateSeconds,
      BREACH_WEIGHT * breachSecondsOf(solution),
    );
  }

  private finishTimes(): number[] {
    const { solution, toCome, events, times } = this;
    const { chains, activities, graph } = solution;
    let count = 0;
    const add = (event: number, tailSeconds: number): void => {
      events[count] = event;
      times[count++] = graph.earliest[event] + tailSeconds;
    };
    if (toCome) toCome.forEachTail(add);
    else for (const chain of chains) if (chain.length > 0) add(chain[chain.length - 1].end, 0);
    for (const { isFixed, end } of activities) if (!isFixed) add(end, 0);
    events.length = times.length = count;
    return times;
  }

  private meanOverSeconds(softnessSeconds: number): number {
    const { graph, activities, agenda } = this.solution;
    const overSeconds = (trip: PlannedTrip): number => {
      const event = overEventOf(graph, trip);
      return event === NO_EVENT
        ? graph.earliest[trip.end] - secondsAfterOver(trip.job)
        : graph.earliest[event];
    };
    let sum = activities.reduce((total, { end }) => total + graph.earliest[end], 0);
    for (const trips of this.tripsByJob()) {
      const times = trips.map(overSeconds);
      const seconds = softnessSeconds < 1 ? Math.max(...times) : softMaximum(times, softnessSeconds);
      sum += weightOf(trips[0].job.task.vehicle) * seconds;
    }
    return sum / (agenda.problem.trips.length + agenda.problem.demands.length + activities.length);
  }

  private tripsByJob(): PlannedTrip[][] {
    const groups = new Map<unknown, PlannedTrip[]>();
    for (const chain of this.solution.chains)
      for (const trip of chain) append(groups, trip.job.demand?.id ?? trip, trip);
    return [...groups.values()];
  }
}
