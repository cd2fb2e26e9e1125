// A trip in the search's terms: its vertices, and its driving times as tables.
import { drivingSeconds, legSpeedKph } from '../../../model/driving';
import { MinHeap } from '../../../model/min-heap';
import { LEGS, type Trip, type Vehicle } from '../../../model/scenario';
import { deadEndOf, type DeadEnd } from './dead-end';
import { NEVER, type WayGraph, type Vertex } from './way-graph';

export const OUTBOUND = 0;
export const RETURN = 1;

export interface JobLeg {
  speedKph: number;
  /** By way. */
  driveSeconds: Int32Array;
  /** By vertex: the least time from there to the leg's end. */
  toGoSeconds: Int32Array;
  /** The least time from the leg's end to the trip's. */
  afterSeconds: number;
}

export interface Job {
  trip: Trip;
  /** The demand that the trip is made for. */
  demand: string | undefined;
  vehicle: number;
  isPersonnel: boolean;
  from: Vertex;
  site: Vertex;
  to: Vertex;
  dwellSeconds: number;
  earliestStartSeconds: number;
  turnaroundSeconds: number;
  legs: JobLeg[];
  deadEnd: DeadEnd;
}

/** The least time from a vertex to the trip's end, on empty roads. */
export function secondsLeft(job: Job, leg: number, vertex: number): number {
  const { toGoSeconds, afterSeconds } = job.legs[leg];
  return toGoSeconds[vertex] + afterSeconds;
}

export function leastSeconds(job: Job): number {
  return secondsLeft(job, OUTBOUND, job.from.index);
}

/** Makes jobs that share their tables. */
export class Jobs {
  private readonly vehicleIndex: Map<string, number>;
  private readonly driveTables = new Map<number, Int32Array>();
  private readonly toGoTables = new Map<string, Int32Array>();

  constructor(
    private readonly ways: WayGraph,
    readonly vehicles: readonly Vehicle[],
  ) {
    this.vehicleIndex = new Map(vehicles.map(({ id }, index) => [id, index]));
  }

  of(trip: Trip, demand?: string): Job {
    const { ways } = this;
    const vehicle = this.vehicleIndex.get(trip.vehicle)!;
    const [from, site, to] = [trip.from, trip.site, trip.to].map((node) => ways.vertexAt.get(node)!);
    const [outKph, backKph] = LEGS.map((leg) => legSpeedKph(this.vehicles[vehicle], trip, leg));
    const dwellSeconds = ways.onStep(trip.dwellSeconds);
    const back = this.leg(backKph, to, 0);
    const legs = [this.leg(outKph, site, Math.min(NEVER, dwellSeconds + back.toGoSeconds[site.index])), back];
    return {
      trip,
      demand,
      vehicle,
      isPersonnel: this.vehicles[vehicle].kind === 'personnel',
      from,
      site,
      to,
      dwellSeconds,
      earliestStartSeconds: ways.onStep(trip.earliestStartSeconds),
      turnaroundSeconds: ways.onStep(trip.turnaroundSeconds),
      legs,
      deadEnd: deadEndOf(
        ways,
        { site, from, to },
        legs.map(({ driveSeconds }) => driveSeconds),
      ),
    };
  }

  private leg(speedKph: number, end: Vertex, afterSeconds: number): JobLeg {
    const driveSeconds = this.driveTables.get(speedKph) ?? this.driveTable(speedKph);
    this.driveTables.set(speedKph, driveSeconds);
    const key = `${speedKph} ${end.index}`;
    const toGoSeconds = this.toGoTables.get(key) ?? this.toGoTable(driveSeconds, end);
    this.toGoTables.set(key, toGoSeconds);
    return { speedKph, driveSeconds, toGoSeconds, afterSeconds };
  }

  private driveTable(speedKph: number): Int32Array {
    const { timeStepSeconds } = this.ways.rules;
    return Int32Array.from(this.ways.all, ({ segments }) =>
      segments.reduce((sum, segment) => sum + drivingSeconds(segment, speedKph, timeStepSeconds), 0),
    );
  }

  private toGoTable(driveSeconds: Int32Array, end: Vertex): Int32Array {
    const { vertices } = this.ways;
    const toGo = new Int32Array(vertices.length).fill(NEVER);
    const open = new MinHeap();
    toGo[end.index] = 0;
    open.push(0, end.index);
    while (open.size > 0) {
      const seconds = open.leastKey();
      const vertex = open.pop();
      if (seconds > toGo[vertex]) continue;
      for (const way of vertices[vertex].entries) {
        const through = seconds + driveSeconds[way.index];
        if (through >= toGo[way.from] || way.opensAtSeconds === NEVER) continue;
        toGo[way.from] = through;
        open.push(through, way.from);
      }
    }
    return toGo;
  }
}
