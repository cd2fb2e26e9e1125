// A task in the search's terms: its vertices, and its driving times as tables.
import { breaksOf, type Span } from '../../../model/problem/calendar';
import type { Profile } from '../../../model/problem/profiles';
import { RouteTree } from '../../../model/problem/route-tree';
import type { Task } from '../../../model/problem/tasks';
import type { Demand, Trip } from '../../../model/scenario';
import type { Visit } from '../../../model/schedule';
import { isStay, NEVER, NO_RESOURCE, type Vertex, type Way, type WayGraph } from './way-graph';

export interface JobLeg {
  from: Vertex;
  to: Vertex;
  profile: Profile;
  /** By way; NEVER for those that it may not take. */
  driveSeconds: Int32Array;
  /** By vertex: the least time from there to the leg's end. */
  toGoSeconds: Int32Array;
  /** The least time from the leg's end to the trip's. */
  afterSeconds: number;
  // Of the stop that it starts from.
  dwellSeconds: number;
  notBeforeSeconds: number;
  /** Whether that stop is a stay even if it takes no time, so that its arrival and departure can each wait. */
  beginsWithStay: boolean;
}

/** The single lane with no bay or way round that leads to a trip's first stop. Whoever works there holds all of it. */
interface DeadEnd {
  wayCount: number;
  inSeconds: number;
  /** To drive out, and leave the clearance. */
  outSeconds: number;
  clearanceSeconds: number;
}

/** Loads that the search shares out among vehicles. */
export interface Haul {
  demand: Demand;
  /** What one trip carries, by vehicle; 0 for those that can't serve it. */
  loads: number[];
}

export interface Job {
  task: Task;
  /** The demand that the trip is made for. */
  demand: Demand | undefined;
  /** Set where the trip may be dropped, or go to another vehicle. */
  haul: Haul | undefined;
  /** The id that others wait for it by: its demand's, or else its own. */
  name: string;
  /** What it has yet to wait for. */
  after: readonly string[];
  hasDeadline: boolean;
  vehicle: number;
  from: Vertex;
  to: Vertex;
  /** The stay of no length that ends it: a stand, or at a junction the taking of the gate. */
  ending: Way | undefined;
  earliestStartSeconds: number;
  /** As its stops allow. */
  soonestEndSeconds: number;
  turnaroundSeconds: number;
  breaks: readonly Span[];
  legs: JobLeg[];
  /** For a trip under way: its start, and the stops that it left before its first stage. */
  past: readonly Visit[];
  deadEnd: DeadEnd;
}

/** The least time from a vertex to the trip's end, on empty roads. */
export function secondsLeft(job: Job, leg: number, vertex: number): number {
  const { toGoSeconds, afterSeconds } = job.legs[leg];
  return toGoSeconds[vertex] + afterSeconds;
}

/** From the departure that begins a leg to the trip's end. */
export function leastSeconds(job: Job, leg = 0): number {
  return secondsLeft(job, leg, job.legs[leg].from.index);
}

/** The least time from when a trip begins, in the sense of `after`, to its end. */
export function secondsAfterBeginning(job: Job): number {
  return job.legs.length > 1 ? job.legs[0].afterSeconds : leastSeconds(job);
}

/** The least time from when a trip is over to its end. */
export function secondsAfterOver(job: Job): number {
  return job.legs.length > 1 ? leastSeconds(job, job.legs.length - 1) : 0;
}

export function endsInStand({ ending, to }: Job): boolean {
  return ending !== undefined && ending === to.stand;
}

export interface JobOptions extends Partial<Pick<Job, 'demand' | 'haul' | 'past'>> {
  /** For a trip that has reached its first stop, and waits for nothing any more. */
  hasBegun?: boolean;
}

/** Makes jobs that share their tables. */
export class Jobs {
  private readonly vehicleIndex: Map<string, number>;
  private readonly driveTables = new Map<string, Int32Array>();
  private readonly deadEnds = new Map<string, DeadEnd>();
  private readonly toGoTables = new Map<string, Int32Array>();

  /** `awaited` holds the ids of all work that is not over, and that other work waits for. */
  constructor(
    private readonly ways: WayGraph,
    private readonly awaited: ReadonlySet<string>,
  ) {
    this.vehicleIndex = new Map(ways.problem.vehicles.map(({ id }, index) => [id, index]));
  }

  of(trip: Trip, { demand, haul, past = [], hasBegun }: JobOptions = {}): Job {
    const { ways, awaited } = this;
    const task = ways.problem.taskOf(trip);
    const name = demand?.id ?? trip.id;
    const after = hasBegun ? [] : ((demand ?? trip).after ?? []).filter((id) => awaited.has(id));
    const legs = this.legsOf(task);
    if (legs.length > 1) {
      legs[1].beginsWithStay ||= after.length > 0;
      legs[legs.length - 1].beginsWithStay ||= awaited.has(name);
    }
    const [{ from }, { to }] = [legs[0], legs[legs.length - 1]];
    const deadlines = [trip.dueSeconds, trip.maxLoadedSeconds, demand?.dueSeconds, demand?.maxGapSeconds];
    return {
      task,
      demand,
      haul,
      name,
      after,
      hasDeadline: [...deadlines, ...task.stops.map(({ dueSeconds }) => dueSeconds)].some(Number.isFinite),
      vehicle: this.vehicleIndex.get(trip.vehicle)!,
      from,
      to,
      ending: to.stand ?? (to.junction === NO_RESOURCE ? undefined : to.stay),
      earliestStartSeconds: ways.onStep(trip.earliestStartSeconds),
      soonestEndSeconds: Math.max(
        ...legs.map(
          (leg) =>
            leg.notBeforeSeconds && leg.notBeforeSeconds + leg.toGoSeconds[leg.from.index] + leg.afterSeconds,
        ),
      ),
      turnaroundSeconds: ways.onStep(trip.turnaroundSeconds),
      breaks: breaksOf(task.vehicle).map((off) => ({ ...off, untilSeconds: ways.onStep(off.untilSeconds) })),
      legs,
      past,
      deadEnd: cached(this.deadEnds, keyOfFirstStop(legs, task.vehicle.alone), () => deadEndOf(ways, legs)),
    };
  }

  private legsOf({ legs, stops, vehicle }: Task): JobLeg[] {
    const made = new Array<JobLeg>(legs.length);
    for (let at = legs.length - 1, afterSeconds = 0; at >= 0; at--) {
      const { profile } = legs[at];
      const [from, to] = [legs[at].from, legs[at].to].map((node) => this.ways.vertexAt.get(node)!);
      const { dwellSeconds = 0, notBeforeSeconds = 0 } = at > 0 ? stops[at - 1] : {};
      const toGoSeconds = this.toGoTable(profile, to);
      made[at] = {
        from,
        to,
        profile,
        driveSeconds: this.driveTable(profile, vehicle.alone ?? false),
        toGoSeconds,
        afterSeconds,
        dwellSeconds: dwellSeconds | 0,
        notBeforeSeconds: notBeforeSeconds | 0,
        beginsWithStay: dwellSeconds + notBeforeSeconds > 0,
      };
      afterSeconds = Math.min(NEVER, afterSeconds + dwellSeconds + toGoSeconds[from.index]) | 0;
    }
    return made;
  }

  private driveTable(profile: Profile, isAlone: boolean): Int32Array {
    return cached(this.driveTables, `${profile.index} ${isAlone}`, () =>
      Int32Array.from(this.ways.all, (way) => {
        if (isStay(way)) return 0;
        if (way.isForAlone !== isAlone) return NEVER;
        let seconds = 0;
        for (const arc of way.arcs) {
          if (!profile.mayDrive(arc)) return NEVER;
          seconds +=
            way.speedLimitKph < Infinity
              ? profile.limitedSeconds(arc, way.speedLimitKph)
              : profile.seconds[arc.index];
        }
        return seconds;
      }),
    );
  }

  /** It counts on the end of every restriction that has one. */
  private toGoTable(profile: Profile, { node }: Vertex): Int32Array {
    return cached(this.toGoTables, `${profile.index} ${node}`, () => {
      const { vertices, vertexAt, problem } = this.ways;
      const tree =
        problem.calendar.restrictions.length === 0
          ? profile.routesTo(node)
          : new RouteTree(problem.network, node, (arc) => {
              const laxest = vertexAt
                .get(arc.from)
                ?.exits.findLast(({ arcs }) => arcs[0].index === arc.index);
              if (!profile.mayDrive(arc) || laxest?.opensAtSeconds === NEVER) return Infinity;
              return profile.limitedSeconds(arc, laxest?.speedLimitKph ?? Infinity);
            });
      const table = new Int32Array(vertices.length);
      for (let at = 0; at < table.length; at++) table[at] = Math.min(NEVER, tree.costFrom(vertices[at].node));
      return table;
    });
  }
}

function keyOfFirstStop(legs: JobLeg[], isAlone = false): string {
  const keys = legs.slice(0, 2).map(({ from, to, profile }) => `${from.index} ${to.index} ${profile.index}`);
  return `${keys.join()} ${isAlone}`;
}

function cached<Table>(tables: Map<string, Table>, key: string, make: () => Table): Table {
  if (!tables.has(key)) tables.set(key, make());
  return tables.get(key)!;
}

function deadEndOf(ways: WayGraph, legs: JobLeg[]): DeadEnd {
  const deadEnd = { wayCount: 0, inSeconds: 0, outSeconds: 0, clearanceSeconds: 0 };
  if (legs.length < 2) return deadEnd;
  const [inward, outward] = legs;
  const stop = inward.to;
  let inner: Way | undefined;
  for (let at = stop; at === stop || !(at.isBay || at === inward.from || at === outward.to);) {
    const onward = at.exits.filter(
      (way) =>
        way.track !== inner?.track && outward.driveSeconds[way.index] < NEVER && leadsOut(ways, way, legs),
    );
    const entry = at.entries.find(
      ({ track, index }) => track === onward[0]?.track && inward.driveSeconds[index] < NEVER,
    );
    if (onward.length !== 1 || !entry || entry.from === stop.index) break;
    deadEnd.wayCount++;
    deadEnd.inSeconds += inward.driveSeconds[entry.index];
    deadEnd.outSeconds += outward.driveSeconds[onward[0].index];
    deadEnd.clearanceSeconds = ways.gapSeconds[entry.track];
    inner = entry;
    at = ways.vertices[entry.from];
  }
  deadEnd.outSeconds += deadEnd.clearanceSeconds;
  return deadEnd;
}

/** False for a way into a side branch that the trip has no business in, and could only leave the way it came. */
function leadsOut({ vertices }: WayGraph, way: Way, [inward, { toGoSeconds }]: JobLeg[]): boolean {
  const reached = new Set([way.to]);
  for (const at of reached) {
    if (at === inward.from.index || toGoSeconds[at] <= toGoSeconds[way.from]) return true;
    for (const { to } of vertices[at].exits) if (to !== way.from) reached.add(to);
  }
  return false;
}
