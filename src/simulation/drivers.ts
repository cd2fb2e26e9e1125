import type { Fix } from '../dispatch/inputs';
import type { VehicleState } from '../dispatch/outputs';
import { roundUpToStep } from '../model/driving';
import type { Place } from '../model/place';
import type { Scenario } from '../model/scenario';
import type { Movement } from '../model/schedule';
import { Driver, type Doing } from './driver';
import { leadersFirst, SimulatedFleet, type FleetOptions } from './fleet';
import type { Orders } from './orders';

/** Each vehicle reports when it arrives or departs, and this often besides. */
const FIX_INTERVAL_SECONDS = 5;

/** Ideal drivers, who report exactly where they are. They move on the time step, from time 0 on. */
export class Drivers extends SimulatedFleet<Driver> {
  private readonly drivers: Map<string, Driver>;
  private readonly fixIntervalSeconds: number;
  private nextFixSeconds: number;
  private toResume: VehicleState[];

  constructor(scenario: Scenario, options: FleetOptions = {}) {
    super(scenario, options);
    this.drivers = new Map(scenario.vehicles.map((vehicle) => [vehicle.id, new Driver(vehicle, this)]));
    this.fixIntervalSeconds = this.problem.onStep(FIX_INTERVAL_SECONDS);
    this.nextFixSeconds = roundUpToStep(this.nowSeconds, this.fixIntervalSeconds);
    this.toResume = leadersFirst(options.resume);
  }

  /** It arrives at once. */
  instruct(orders: Orders): void {
    this.drivers.get(orders.vehicleId)?.instruct(orders, this.nowSeconds);
  }

  hasOrders(vehicleId: string): boolean {
    return this.ordersOf(vehicleId) !== undefined;
  }

  ordersOf(vehicleId: string): Orders | undefined {
    return this.drivers.get(vehicleId)?.orders;
  }

  /** What a driver truly does in the second that begins now. */
  doingOf(vehicleId: string): Doing | undefined {
    return this.drivers.get(vehicleId)?.doing(this.nowSeconds);
  }

  placeOf(vehicleId: string): Place | undefined {
    return this.drivers.get(vehicleId)?.place(this.nowSeconds);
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
      for (const driver of this.drivers.values()) {
        const report = (): void => {
          const place = driver.place(atSeconds);
          if (place) fixes.push({ vehicleId: driver.vehicle.id, atSeconds, place });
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

  /** Each trip that was begun, as far as it was driven. */
  driven(): Movement[] {
    return [...this.drivers.values()].flatMap(({ driven }) => driven);
  }
}
