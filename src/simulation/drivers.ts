import type { Fix } from '../dispatch/inputs';
import type { VehicleState } from '../dispatch/outputs';
import { roundUpToStep } from '../model/driving';
import { Network } from '../model/network';
import type { Scenario } from '../model/scenario';
import type { Movement } from '../model/schedule';
import { NO_DISTURBANCES, type Disturbances } from './disturbances';
import { Driver, type Orders, type Tunnel } from './driver';
import { Mishaps, type RoadEvent } from './mishaps';

/** Each vehicle reports when it arrives or departs, and this often besides. */
const FIX_INTERVAL_SECONDS = 5;

export interface DriversOptions {
  disturbances?: Disturbances;
  seed?: number;
  nowSeconds?: number;
  /** To go on after a restart. A vehicle is put in its place when it gets its instruction. */
  resume?: readonly VehicleState[];
}

/** The drivers of a shift. They move on the time step, from time 0 on. */
export class Drivers {
  readonly mishaps: Mishaps;
  nowSeconds: number;
  private readonly drivers: Map<string, Driver>;
  private readonly fixIntervalSeconds: number;
  private nextFixSeconds: number;
  private toResume: VehicleState[];
  private roadEventsToCome: RoadEvent[];

  constructor(
    scenario: Scenario,
    { disturbances = NO_DISTURBANCES, seed = 1, nowSeconds = 0, resume = [] }: DriversOptions = {},
  ) {
    const { timeStepSeconds } = scenario.rules;
    const network = new Network(scenario);
    const queues = new Map<string, Driver[]>();
    this.mishaps = new Mishaps(disturbances, seed, network, timeStepSeconds);
    const tunnel: Tunnel = {
      network,
      timeStepSeconds,
      mishaps: this.mishaps,
      queueOn(from, to) {
        const key = JSON.stringify([from, to]);
        const queue = queues.get(key) ?? [];
        queues.set(key, queue);
        return queue;
      },
    };
    this.drivers = new Map(scenario.vehicles.map((vehicle) => [vehicle.id, new Driver(vehicle, tunnel)]));
    this.nowSeconds = nowSeconds;
    this.fixIntervalSeconds = roundUpToStep(FIX_INTERVAL_SECONDS, timeStepSeconds);
    this.nextFixSeconds = roundUpToStep(nowSeconds, this.fixIntervalSeconds);
    this.toResume = resume.toSorted((a, b) => offsetOf(b) - offsetOf(a));
    this.roadEventsToCome = this.mishaps.roadEvents.filter(({ sinceSeconds }) => sinceSeconds >= nowSeconds);
  }

  /** It arrives at once. */
  instruct(orders: Orders): void {
    this.drivers.get(orders.vehicleId)?.instruct(orders);
  }

  hasOrders(vehicleId: string): boolean {
    return this.drivers.get(vehicleId)?.orders !== undefined;
  }

  /** When somebody next arrives or departs, as things stand. */
  nextMoveSeconds(): number {
    for (const state of this.toResume.splice(0))
      this.drivers.get(state.vehicleId)?.resume(state, this.nowSeconds);
    let seconds = Infinity;
    for (const driver of this.drivers.values())
      seconds = Math.min(seconds, driver.nextMoveSeconds(this.nowSeconds));
    return seconds;
  }

  /** When there are next fixes. */
  nextSeconds(): number {
    return Math.min(this.nextMoveSeconds(), this.nextFixSeconds);
  }

  /** Drives on with the instructions that the drivers have, and gives their fixes, the earliest first. */
  advanceTo(seconds: number): Fix[] {
    const fixes: Fix[] = [];
    for (let atSeconds = this.nextSeconds(); atSeconds <= seconds; atSeconds = this.nextSeconds()) {
      this.nowSeconds = atSeconds;
      const isRound = atSeconds === this.nextFixSeconds;
      if (isRound) this.nextFixSeconds += this.fixIntervalSeconds;
      for (const [vehicleId, driver] of this.drivers) {
        const report = (): void => {
          const place = driver.place(atSeconds);
          if (place) fixes.push({ vehicleId, atSeconds, place });
        };
        if (isRound && driver.orders && driver.nextMoveSeconds(atSeconds) > atSeconds) report();
        while (driver.nextMoveSeconds(atSeconds) === atSeconds) {
          driver.move(atSeconds);
          report();
        }
      }
    }
    this.nowSeconds = Math.max(this.nowSeconds, seconds);
    return fixes;
  }

  nextRoadEvent(): RoadEvent | undefined {
    return this.roadEventsToCome.at(0);
  }

  dropRoadEvent(): void {
    this.roadEventsToCome = this.roadEventsToCome.slice(1);
  }

  /** Each trip that was begun, as far as it was driven. */
  driven(): Movement[] {
    return [...this.drivers.values()].flatMap(({ driven }) => driven);
  }
}

function offsetOf({ place }: VehicleState): number {
  return place && 'offsetMeters' in place ? place.offsetMeters : 0;
}
