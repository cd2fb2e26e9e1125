// Simulated drivers in place of real ones. They talk to the dispatcher directly, so the network's positions and history
// never see them.
import { z } from 'zod';
import type { Dispatcher } from '../../dispatch/dispatcher';

import { readJson } from '../../formats/json';
import type { Scenario } from '../../model/scenario';
import { parseShape } from '../../model/shape';
import { parseDisturbances, type Disturbances } from '../../simulation/disturbances';
import { equip } from '../../simulation/equip';
import type { SimulatedFleet } from '../../simulation/fleet';
import { driveUntil, fleetFor } from '../../simulation/rehearsal';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Traffic, TrafficHooks } from './traffic';

export const DEFAULT_REHEARSAL_SPEED = 10;
export const MAX_REHEARSAL_SPEED = 100;

const TICK_MS = 100;
/** A rehearsal that needs more of a tick than this runs slower, so that real shifts don't wait for it. */
const MOST_WORK_MS = 30;

export interface RehearsalRequest {
  scheduleId: string;
  speed?: number | null;
  seed?: number | null;
  /** The JSON of a disturbances file. */
  disturbances?: string | null;
}

interface DriverSettings {
  seed: number;
  disturbances?: Disturbances;
}

const speedShape = z.object({ speed: z.number().positive().max(MAX_REHEARSAL_SPEED) });

export function rehearsalOf(
  { speed, seed, disturbances }: RehearsalRequest,
  scenario: Scenario,
): DriverSettings & { speed: number } {
  return {
    ...parseShape(speedShape, { speed: speed ?? DEFAULT_REHEARSAL_SPEED }),
    seed: seed ?? 1,
    disturbances:
      disturbances == null
        ? undefined
        : readJson(disturbances, (document) => parseDisturbances(document, scenario)),
  };
}

/** A rehearsal has the readers, holes and vehicle sizes of its disturbances. */
export function scenarioDrivenBy({ rehearsal }: { rehearsal?: unknown }, scenario: Scenario): Scenario {
  return equip(scenario, (rehearsal as DriverSettings | null | undefined)?.disturbances);
}

export class RehearsalTraffic implements Traffic {
  readonly heardSequence = 0;
  readonly isPresent = true;
  private readonly drivers: SimulatedFleet;
  private clockSeconds: number;
  private advancedAtMs = performance.now();

  constructor(
    private readonly shift: StoredShift,
    scenario: Scenario,
    private readonly dispatcher: Dispatcher,
    private readonly hooks: TrafficHooks,
  ) {
    this.clockSeconds = shift.clockSeconds;
    const { seed, disturbances } = shift.rehearsal as unknown as DriverSettings;
    this.drivers = fleetFor(scenario, dispatcher, {
      seed,
      disturbances,
      nowSeconds: this.clockSeconds,
      resume: dispatcher.vehicles(),
    });
  }

  nowSeconds(): number {
    return this.clockSeconds;
  }

  advance(): number {
    const beganMs = performance.now();
    const targetSeconds =
      this.clockSeconds + ((beganMs - this.advancedAtMs) / 1000) * this.shift.rehearsalSpeed!;
    this.advancedAtMs = beganMs;
    do {
      this.clockSeconds = Math.min(targetSeconds, this.clockSeconds + 1);
      driveUntil(this.dispatcher, this.drivers, this.clockSeconds, this.hooks.onChanges);
    } while (this.clockSeconds < targetSeconds && performance.now() - beganMs < MOST_WORK_MS);
    this.hooks.onMoved();
    return TICK_MS;
  }
}
