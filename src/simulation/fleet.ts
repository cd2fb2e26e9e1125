import type { Command, Report } from '../dispatch/inputs';
import type { VehicleState } from '../dispatch/outputs';
import type { Place } from '../model/place';
import { compile, type Problem } from '../model/problem/problem';
import type { Scenario } from '../model/scenario';
import type { Movement } from '../model/schedule';
import { NO_DISTURBANCES, type Disturbances } from './disturbances';
import { Foreman } from './foreman';
import { Mishaps, type RoadEvent } from './mishaps';
import type { Orders, Tunnel } from './orders';

export interface FleetOptions {
  disturbances?: Disturbances;
  seed?: number;
  nowSeconds?: number;
  /** To go on after a restart. A vehicle is put in its place when it gets its instruction. */
  resume?: readonly VehicleState[];
}

/** All that a dispatcher deals with in a simulated shift: drivers, a foreman, and what befalls the roads. */
export abstract class SimulatedFleet<Member = unknown> implements Tunnel<Member> {
  readonly problem: Problem;
  readonly mishaps: Mishaps;
  readonly foreman: Foreman;
  readonly queues: Member[][];
  /** What drivers have asked of dispatch, and it has yet to be told. */
  readonly requests: Command[] = [];
  nowSeconds: number;
  private roadEventsToCome: RoadEvent[];

  constructor(
    scenario: Scenario,
    { disturbances = NO_DISTURBANCES, seed = 1, nowSeconds = 0 }: FleetOptions,
  ) {
    this.problem = compile(scenario);
    this.mishaps = new Mishaps(disturbances, seed, this.problem);
    this.foreman = new Foreman(this.mishaps);
    this.queues = this.problem.network.arcs.map(() => []);
    this.nowSeconds = nowSeconds;
    this.roadEventsToCome = this.mishaps.roadEvents.filter(({ sinceSeconds }) => sinceSeconds >= nowSeconds);
  }

  abstract instruct(orders: Orders): void;
  abstract hasOrders(vehicleId: string): boolean;
  /** Where a vehicle truly is. */
  abstract placeOf(vehicleId: string): Place | undefined;
  /** When somebody next moves, as things stand; Infinity if nobody will. */
  abstract nextMoveSeconds(): number;
  /** When there may next be reports. */
  abstract nextSeconds(): number;
  /** Drives on with the instructions that the drivers have, and gives what dispatch is told of it. */
  abstract advanceTo(seconds: number): Report[];
  /** Each trip that was begun, as far as it was truly driven. */
  abstract driven(): Movement[];

  /** Whether dispatch has been told where vehicles were when the shift began. */
  get isHeard(): boolean {
    return true;
  }

  nextRoadEvent(): RoadEvent | undefined {
    return this.roadEventsToCome.at(0);
  }

  dropRoadEvent(): void {
    this.roadEventsToCome = this.roadEventsToCome.slice(1);
  }
}

export function leadersFirst(states: readonly VehicleState[] = []): VehicleState[] {
  const offsetOf = ({ place }: VehicleState): number =>
    place && 'offsetMeters' in place ? place.offsetMeters : 0;
  return states.toSorted((a, b) => offsetOf(b) - offsetOf(a));
}
