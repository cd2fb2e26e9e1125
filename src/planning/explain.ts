// Why a day ends when it does, and why what is late is late: the chain of work and traffic that leads up to it.
import { findOverruns, type Overrun } from '../model/lateness';
import { compile, type Problem } from '../model/problem/problem';
import { zoneOf } from '../model/problem/zones';
import type { Scenario } from '../model/scenario';
import { endSeconds, startSeconds, type Schedule } from '../model/schedule';
import { clock, duration, listed } from '../model/words';
import type { PlannedActivity } from './fast/orders/activities';
import { EDGE_STRIDE, NO_EVENT, NO_TRIP } from './fast/orders/event-graph';
import { stopEventsOf, type PlannedTrip } from './fast/orders/planned-trip';
import { ShiftProblem, type ReadShift } from './fast/orders/shift-problem';

const NAMED_BEFORE = 3;

/** The part of one trip or activity that is on a chain. */
export interface ChainLink {
  kind: 'trip' | 'activity';
  id: string;
  vehicle?: string;
  demand?: string;
  fromSeconds: number;
  toSeconds: number;
  /**
   * Why it could be no sooner: its own earliest start, its vehicle's trip before, the order of work, the link before it
   * being in its way, a road closed by an activity, or its vehicle's time off duty.
   */
  cause: 'start' | 'vehicle' | 'after' | 'traffic' | 'closure' | 'break';
  /** Where it waited. */
  node?: string;
  message: string;
}

export interface ExplainedOverrun extends Overrun {
  heldUpBy: ChainLink[];
  /** What holds it up, in a sentence. */
  explanation: string;
}

/** Earliest first; the last link ends the day. Where vehicles meet in the schedule, it may leave the traffic out. */
export function decidingChain(scenario: Scenario, schedule: Schedule): ChainLink[] {
  return Chains.of(compile(scenario), schedule)?.toDayEnd() ?? [];
}

export function explainLateness(scenario: Scenario, schedule: Schedule): ExplainedOverrun[] {
  const problem = compile(scenario);
  const overruns = findOverruns(problem, schedule);
  const chains = overruns.length > 0 ? Chains.of(problem, schedule) : undefined;
  return overruns.map((overrun) => {
    const { heldUpBy, spareSeconds } = chains?.toOverrun(overrun) ?? { heldUpBy: [], spareSeconds: 0 };
    return { ...overrun, heldUpBy, explanation: explanationOf(overrun, heldUpBy, spareSeconds) };
  });
}

function explanationOf(
  { deadline, trip, demand }: Overrun,
  chain: ChainLink[],
  spareSeconds: number,
): string {
  const last = chain.at(-1);
  if (!last) return "What holds it up can't be told, as the schedule is not valid.";
  if (deadline === 'maxLoaded')
    return last.node ? last.message : 'It meets no traffic: its route and its stops take that long.';
  if (last.cause === 'start' && spareSeconds > 0)
    return `The schedule has it ${duration(spareSeconds)} later than its route needs.`;
  if (last.cause === 'start') return `No traffic holds it up. ${last.message}`;
  const names = new Set(chain.slice(0, -2).map((link) => link.demand ?? link.id));
  const earlier = [...names].filter((name) => name !== (demand ?? trip)).slice(-NAMED_BEFORE);
  return earlier.length > 0 ? `${last.message} That goes back to ${listed(earlier)}.` : last.message;
}

type Owner = PlannedTrip | PlannedActivity;

/** A run of events of one owner along a longest path, and the event that it waited for. */
interface Stretch {
  owner: Owner;
  first: number;
  last: number;
  source: number;
}

/** The longest paths in the schedule's own order of use. */
class Chains {
  private constructor(
    private readonly problem: Problem,
    private readonly schedule: Schedule,
    private readonly read: ReadShift,
  ) {}

  static of(problem: Problem, schedule: Schedule): Chains | undefined {
    const heedful = new ShiftProblem(problem);
    const read =
      heedful.read(schedule, () => false) ??
      new ShiftProblem(problem, heedful.stands).read(schedule, () => false) ??
      heedful.readWithoutTraffic(schedule);
    return read && new Chains(problem, schedule, read);
  }

  toDayEnd(): ChainLink[] {
    const { trips, activities } = this.read.solution;
    const ends = [...trips, ...activities.filter(({ isFixed }) => !isFixed)].map(({ end }) => end);
    return ends.length > 0
      ? this.to(ends.reduce((a, b) => (this.secondsOf(b) > this.secondsOf(a) ? b : a)))
      : [];
  }

  /** `spareSeconds` is how much later the schedule has it than its order of use asks. */
  toOverrun({ trip: id, atSeconds }: Overrun): { heldUpBy: ChainLink[]; spareSeconds: number } {
    const { solution, entries } = this.read;
    const trip = solution.trips[entries.findIndex((entry) => entry.id === id)];
    const { arrivals, departures } = stopEventsOf(solution.graph, trip);
    const late = [...arrivals, ...departures, trip.end].find(
      (event) => event !== NO_EVENT && this.secondsOf(event) === atSeconds,
    );
    const heldUpBy = this.to(late ?? trip.end);
    // A trip that was read without its route is known only from its start to its end.
    heldUpBy.at(-1)!.toSeconds = atSeconds;
    const isKnown = late !== undefined && !solution.isOut(trip);
    return { heldUpBy, spareSeconds: isKnown ? atSeconds - solution.graph.earliest[late] : 0 };
  }

  private to(end: number): ChainLink[] {
    const stretches: Stretch[] = [];
    for (let event = end; event !== NO_EVENT; event = this.causeOf(event)) {
      const owner = this.ownerOf(event);
      if (!owner) continue;
      if (stretches[0]?.owner !== owner)
        stretches.unshift({ owner, first: event, last: event, source: NO_EVENT });
      Object.assign(stretches[0], { first: event, source: this.causeOf(event) });
    }
    return stretches.map((stretch, at) => this.linkOf(stretch, stretches[at - 1]?.owner));
  }

  /** A fixed activity ends when it does whatever came before. Of equal causes, the order of work says the most. */
  private causeOf(event: number): number {
    const { graph, activities } = this.read.solution;
    if (activities.some(({ isFixed, end }) => isFixed && end === event)) return NO_EVENT;
    for (let edge = event * EDGE_STRIDE; edge < (event + 1) * EDGE_STRIDE; edge += 2) {
      const [source, lagSeconds] = [graph.edges[edge], graph.edges[edge + 1]];
      const isTight = source !== NO_EVENT && graph.earliest[source] + lagSeconds === graph.earliest[event];
      if (isTight && graph.earliest[source] > 0 && !this.ownerOf(source)) return source;
    }
    return graph.causeOf(event);
  }

  /** Nothing for the events that only stand for the order of work, or for a berth. */
  private ownerOf(event: number): Owner | undefined {
    const { graph, trips, activities } = this.read.solution;
    if (graph.trip[event] === NO_TRIP)
      return activities.find(
        ({ claims, start, end }) => event === start || event === end || claims.includes(event),
      );
    const trip = trips[graph.trip[event]];
    return event === trip.over ? undefined : trip;
  }

  private linkOf({ owner, first, last, source }: Stretch, before: Owner | undefined): ChainLink {
    const isTrip = 'job' in owner;
    const [cause, why] = before
      ? this.waitOf(owner, first, source, before)
      : isTrip
        ? this.holdOf(owner, first)
        : (['start', owner.isFixed ? 'has a fixed start' : 'starts as soon as it may'] as const);
    const { vehicle, id, demand } = isTrip
      ? { ...this.read.entries[owner.index], vehicle: owner.job.task.vehicle.id }
      : { ...owner.activity, vehicle: undefined, demand: undefined };
    const node = isTrip && first !== owner.start ? this.visitOf(owner, first).node : undefined;
    return {
      kind: isTrip ? 'trip' : 'activity',
      id,
      ...(vehicle !== undefined && { vehicle }),
      ...(demand !== undefined && { demand }),
      fromSeconds: this.secondsOf(isTrip ? first : owner.start),
      toSeconds: this.secondsOf(last),
      cause,
      ...(node !== undefined && { node }),
      message: `${isTrip ? 'Trip' : 'Activity'} ${this.nameOf(owner)} ${why}.`,
    };
  }

  private waitOf(owner: Owner, event: number, source: number, before: Owner): [ChainLink['cause'], string] {
    if (!this.ownerOf(source))
      return ['after', `waits until ${'job' in before ? before.job.name : before.activity.id} is over`];
    if (!('job' in owner))
      return ['job' in before ? 'traffic' : 'closure', `waits for ${this.nameOf(before)} to clear its roads`];
    const { node } = this.visitOf(owner, event);
    if (!('job' in before)) return ['closure', `waits at ${node} until ${before.activity.id} opens the road`];
    if (before.job.vehicle !== owner.job.vehicle)
      return ['traffic', `waits at ${node} for ${this.nameOf(before)}`];
    return ['vehicle', `waits for its vehicle to be free from ${this.read.entries[before.index].id}`];
  }

  /** Why an event that waits for no other is when it is. */
  private holdOf(trip: PlannedTrip, event: number): [ChainLink['cause'], string] {
    const { problem } = this;
    const seconds = this.read.solution.graph.earliest[event];
    const { node } = this.visitOf(trip, event);
    if (event === trip.start && trip.job.breaks.some(({ untilSeconds }) => untilSeconds === seconds))
      return ['break', `waits until its vehicle is back on duty, at ${clock(seconds)}`];
    const closure = problem.activities.find((activity) => {
      const { startSeconds: sinceSeconds = Infinity, durationSeconds } = activity;
      const touches = [...zoneOf(problem.network, activity).segments].some(
        ({ from, to }) => node === from || node === to,
      );
      return touches && problem.onStep(sinceSeconds + durationSeconds) === seconds;
    });
    if (closure) return ['closure', `waits at ${node} until ${closure.id} opens the road`];
    if (event === trip.start) return ['start', `may start at ${clock(seconds)}`];
    return [
      'start',
      event === trip.end
        ? 'has to keep the times of its stops'
        : `may not leave ${node} before ${clock(seconds)}`,
    ];
  }

  private nameOf(owner: Owner): string {
    return 'job' in owner
      ? `${this.read.entries[owner.index].id} (${owner.job.task.vehicle.id})`
      : owner.activity.id;
  }

  /** As the schedule has it, which may be later than the order of use asks. */
  private secondsOf(event: number): number {
    const owner = this.ownerOf(event)!;
    if ('job' in owner) return this.visitOf(owner, event).seconds;
    const { id, durationSeconds } = owner.activity;
    const since = this.schedule.activities?.find((one) => one.id === id)?.startSeconds ?? 0;
    return event === owner.end ? since + durationSeconds : since;
  }

  private visitOf(trip: PlannedTrip, event: number): { node: string; seconds: number } {
    const entry = this.read.entries[trip.index];
    if (event === trip.end) return { node: trip.job.to.node, seconds: endSeconds(entry) };
    const stage = this.read.stageAt.get(event);
    return stage
      ? { node: stage.way.nodes[0], seconds: stage.beginSeconds }
      : { node: trip.job.from.node, seconds: startSeconds(entry) };
  }
}
