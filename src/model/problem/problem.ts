// A scenario compiled once, for the checker, the bound, the planner, repair, the dispatcher and the simulator to read.
import { indexById } from '../collections';
import { roundUpToStep } from '../driving';
import { Network } from '../network';
import type { Restriction } from '../restriction';
import type { Activity, Demand, Rules, Scenario, Segment, Trip, Vehicle } from '../scenario';
import { Calendar } from './calendar';
import { dwellAt, type Dwell } from './measured';
import { handlingOf, Profile } from './profiles';
import { compileTask, type Task } from './tasks';

/** Roads, rules and a fleet are enough: a running shift brings its own trips. */
export type ProblemSource = Pick<Scenario, 'nodes' | 'segments' | 'vehicles' | 'rules'> &
  Partial<Pick<Scenario, 'trips' | 'demands' | 'activities'>>;

/** Between one standing vehicle and the next. */
const QUEUE_GAP_METERS = 2;

export function compile(source: ProblemSource, restrictions: readonly Restriction[] = []): Problem {
  return new Problem(source, restrictions, new Network(source), new Map());
}

export class Problem {
  readonly rules: Rules;
  readonly vehicles: Vehicle[];
  readonly trips: Trip[];
  readonly demands: Demand[];
  readonly activities: Activity[];
  readonly calendar: Calendar;
  private readonly vehiclesById: Map<string, Vehicle>;
  private readonly longestVehicleMeters: number;
  private readonly areRoadsMeasured: boolean;
  private readonly profilesByVehicle = new WeakMap<Vehicle, Profile[]>();
  private readonly tasksByTrip = new WeakMap<Trip, Task>();

  constructor(
    private readonly source: ProblemSource,
    restrictions: readonly Restriction[],
    readonly network: Network,
    private readonly profiles: Map<string, Profile>,
  ) {
    this.rules = source.rules;
    this.vehicles = source.vehicles;
    this.trips = source.trips ?? [];
    this.demands = source.demands ?? [];
    this.activities = source.activities ?? [];
    this.calendar = new Calendar(network, restrictions);
    this.areRoadsMeasured = network.segments.some(({ measuredTimes }) => measuredTimes?.length);
    this.vehiclesById = indexById(source.vehicles);
    this.longestVehicleMeters = source.vehicles.reduce(
      (most, one) => Math.max(most, one.lengthMeters ?? 0),
      0,
    );
  }

  get nodes(): Scenario['nodes'] {
    return this.network.nodes;
  }

  /** The same roads, with their driving times and routes kept, under other restrictions, fleet or work. */
  with({
    restrictions = this.calendar.restrictions,
    ...changes
  }: Partial<Pick<Scenario, 'vehicles' | 'trips' | 'demands' | 'activities'>> & {
    restrictions?: readonly Restriction[];
  }): Problem {
    return new Problem({ ...this.source, ...changes }, restrictions, this.network, this.profiles);
  }

  hasVehicle(id: string): boolean {
    return this.vehiclesById.has(id);
  }

  vehicle(id: string): Vehicle {
    const vehicle = this.vehiclesById.get(id);
    if (!vehicle) throw new Error(`The fleet has no vehicle "${id}".`);
    return vehicle;
  }

  /** Rounded up to the time step. */
  onStep(seconds: number): number {
    return roundUpToStep(seconds, this.rules.timeStepSeconds);
  }

  /** How many vehicles fit on a segment going one way; Infinity where no vehicle has a length. */
  roomOn({ lengthMeters }: Pick<Segment, 'lengthMeters'>): number {
    if (this.longestVehicleMeters === 0) return Infinity;
    return Math.max(1, Math.floor(lengthMeters / (this.longestVehicleMeters + QUEUE_GAP_METERS)));
  }

  profileOf(vehicle: Vehicle, loaded: boolean): Profile {
    let own = this.profilesByVehicle.get(vehicle);
    if (!own) this.profilesByVehicle.set(vehicle, (own = []));
    return (own[Number(loaded)] ??= this.sharedProfile(vehicle, loaded));
  }

  /** Trips and instructions hold the set dwell. This is the time that it takes. */
  dwellOf({ kind }: Pick<Vehicle, 'kind'>, node: string, setSeconds: number): Dwell {
    const place = this.network.hasNode(node) ? this.network.node(node) : undefined;
    return dwellAt(place, kind, setSeconds, this.rules.timeStepSeconds);
  }

  /** For any trip, listed or not. Give the vehicle where another than the trip's own drives it. */
  taskOf(trip: Trip, vehicle = this.vehicle(trip.vehicle)): Task {
    let task = this.tasksByTrip.get(trip);
    if (task?.vehicle !== vehicle) {
      task = compileTask(trip, vehicle, this);
      this.tasksByTrip.set(trip, task);
    }
    return task;
  }

  private sharedProfile(vehicle: Vehicle, loaded: boolean): Profile {
    const handling = handlingOf(vehicle, loaded, this.areRoadsMeasured);
    const key = JSON.stringify(handling);
    let profile = this.profiles.get(key);
    if (!profile) {
      profile = new Profile(this.profiles.size, handling, this.network, this.rules.timeStepSeconds);
      this.profiles.set(key, profile);
    }
    return profile;
  }
}
