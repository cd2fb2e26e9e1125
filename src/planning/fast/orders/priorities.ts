// In what order a build puts work in. Work with much still to follow it goes first, and each large move
// varies by how much.
import { append } from '../../../model/collections';
import type { Random } from '../../../model/random';
import { leastSeconds, secondsAfterOver, type Haul, type Job } from './jobs';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import { NEVER } from './way-graph';

/** In mean trips: how much sooner than the least urgent work the most urgent is put in. */
const FIRST_SPREAD = 1;
const MOST_SPREAD = 4;
const MOST_DEFERRED_TRIPS = 4;
const CHANGED_JOBS = 2;

export interface Priorities {
  spread: number;
  /** Whether a deadline makes its job, and all before it, more urgent than any other. */
  heedsDeadlines: boolean;
  /** By a job's name, in mean trips: how much later it is put in, and how long it is held back at the least. */
  biases: ReadonlyMap<string, number>;
  delays: ReadonlyMap<string, number>;
}

export const FIRST_PRIORITIES: Priorities = {
  spread: FIRST_SPREAD,
  heedsDeadlines: true,
  biases: new Map(),
  delays: new Map(),
};

/** `gapped` names the demands that have too long a gap, which may be for beginning too soon. */
export function prioritiesNear(
  known: Priorities,
  names: string[],
  gapped: string[],
  random: Random,
): Priorities {
  const [biases, delays] = [new Map(known.biases), new Map(known.delays)];
  for (let changed = random.between(0, CHANGED_JOBS); changed > 0; changed--) {
    const name = random.pick(names);
    biases.set(name, (biases.get(name) ?? 0) / 2 + 4 * (random.next() - 0.5) * random.next());
    if (random.chance(0.5)) delays.delete(name);
  }
  for (const name of gapped) if (random.chance(0.5)) delays.set(name, 2 ** (5 * random.next() - 1));
  return {
    spread: Math.min(MOST_SPREAD, known.spread * Math.exp(random.next() - 0.5)),
    heedsDeadlines: known.heedsDeadlines !== random.chance(0.15),
    biases,
    delays,
  };
}

/** How long one more trip makes a haul last, where its site or its vehicles set the pace. */
export function paceSeconds(job: Job, { loads }: Haul): number {
  const { deadEnd, legs } = job;
  const { slotCount } = legs[0].to.stay;
  const turnSeconds = legs[1].dwellSeconds + (slotCount === 1 ? deadEnd.inSeconds + deadEnd.outSeconds : 0);
  const cycleSeconds = leastSeconds(job) + job.turnaroundSeconds;
  return Math.max(slotCount > 0 ? turnSeconds / slotCount : 0, cycleSeconds / loads.filter(Boolean).length);
}

/** By a job's name: about how long the day has to go on after that job is over. */
export function tailsOf(solution: Solution, heedsDeadlines: boolean): Map<string, number> {
  const { agenda, chains, activities } = solution;
  const work = new Map<string, { seconds: number; tail: number; dueSeconds: number; before: string[] }>();
  const addJob = (job: Job, seconds: number, previous: string[]): void => {
    const { trip, stops } = job.task;
    const dues = [
      trip.dueSeconds ?? NEVER,
      job.demand?.dueSeconds ?? NEVER,
      ...stops.map((one) => one.dueSeconds),
    ];
    const before = [...job.after, ...previous];
    work.set(job.name, { seconds, tail: secondsAfterOver(job), dueSeconds: Math.min(...dues), before });
  };
  for (const chain of chains) {
    chain.forEach(({ job }, rank) => {
      if (!job.haul)
        addJob(job, leastSeconds(job), rank > 0 && !job.demand ? [chain[rank - 1].job.name] : []);
    });
  }
  for (const haul of agenda.source.hauls) {
    const job = haul.loads.map((_, vehicle) => agenda.jobFor(haul, vehicle)).find(Boolean);
    if (job) addJob(job, (paceSeconds(job, haul) * haul.demand.quantity) / haul.loads[job.vehicle], []);
  }
  for (const { activity, after } of activities) {
    const { id, durationSeconds, startSeconds = NEVER } = activity;
    work.set(id, {
      seconds: durationSeconds,
      tail: 0,
      dueSeconds: startSeconds + durationSeconds,
      before: after,
    });
  }

  const dues = [...work.values()].map(({ dueSeconds }) => dueSeconds).filter((seconds) => seconds < NEVER);
  const dayEndSeconds = dues.reduce((latest, due) => Math.max(latest, due), solution.makespanSeconds());
  const followers = new Map<string, string[]>();
  for (const [name, one] of work) {
    if (heedsDeadlines) one.tail = Math.max(one.tail, 2 * dayEndSeconds - one.dueSeconds);
    for (const other of one.before) append(followers, other, name);
  }
  const waiting = new Map([...followers].map(([name, { length }]) => [name, length]));
  const settled = [...work.keys()].filter((name) => !waiting.has(name));
  for (const name of settled) {
    const { seconds, tail, before } = work.get(name)!;
    for (const other of before) {
      const earlier = work.get(other);
      if (!earlier) continue;
      earlier.tail = Math.max(earlier.tail, seconds + tail);
      if (waiting.set(other, waiting.get(other)! - 1).get(other) === 0) settled.push(other);
    }
  }
  return new Map([...work].map(([name, { tail }]) => [name, tail]));
}

/** Those that start after a share of the shift, by their middles: about the order in which they are at their sites. */
export function tripsAfter(solution: Solution, share: number): PlannedTrip[] {
  const { earliest } = solution.graph;
  const trips = solution.movableTrips();
  const firstSeconds = trips.reduce((first, { opening }) => Math.min(first, earliest[opening.event]), NEVER);
  const fromSeconds = firstSeconds + share * (solution.makespanSeconds() - firstSeconds);
  const middleOf = ({ opening, end }: PlannedTrip): number => earliest[opening.event] + earliest[end];
  return trips
    .filter(({ opening }) => earliest[opening.event] >= fromSeconds)
    .sort((a, b) => middleOf(a) - middleOf(b));
}

/** As they become ready, but by `urgency` later for a vehicle with time to spare. */
export function* byUrgency(solution: Solution, trips: PlannedTrip[], urgency: number): Iterable<PlannedTrip> {
  const { graph } = solution;
  const waiting = new Set(trips);
  const queues = solution.chains.map((chain) => chain.filter((trip) => waiting.has(trip)).reverse());
  while (waiting.size > 0) {
    const makespanSeconds = solution.makespanSeconds();
    let first = queues[0];
    let firstKey = Infinity;
    for (const queue of queues) {
      if (queue.length === 0) continue;
      const trip = queue[queue.length - 1];
      const slackSeconds = makespanSeconds - solution.finishSeconds(trip.job.vehicle);
      // Without the cap, trips would go in far back in a long shift, and all after them be timed again.
      const deferredSeconds = Math.min(urgency * slackSeconds, MOST_DEFERRED_TRIPS * leastSeconds(trip.job));
      const key = graph.earliest[trip.opening.event] + deferredSeconds;
      if (key >= firstKey || waiting.has(trip.leader!)) continue;
      first = queue;
      firstKey = key;
    }
    const trip = first.pop()!;
    waiting.delete(trip);
    yield trip;
  }
}
