// Stands between positions and dispatch, on the server and in the simulator. Dispatch believes what it is told, so it is
// told only what the fixes prove.
import type { Report } from '../dispatch/inputs';
import type { Instruction, VehicleState } from '../dispatch/outputs';
import type { Atlas } from './atlas';
import type { HeardFix } from './fix';
import { Witness } from './weighing/witness';

export { TAP_GRACE_SECONDS } from './weighing/held-taps';

/** What is read of a dispatcher. */
export interface Dispatching {
  instruction(vehicleId: string): Instruction | undefined;
  vehicles(): VehicleState[];
}

/** It keeps nothing that must be stored: a new one goes on from where the dispatcher last saw each vehicle. */
export class Evidence {
  private readonly witnesses = new Map<string, Witness>();

  /** `startsAtMs` is the time of the shift's second 0. */
  constructor(
    private readonly atlas: Atlas,
    private readonly dispatcher: Dispatching,
    private readonly startsAtMs = 0,
  ) {}

  /** Each vehicle's fixes must come in order of time. */
  weigh(fixes: readonly HeardFix[], nowSeconds: number): Report[] {
    const reports: Report[] = [];
    for (const { vehicleId, atMs, place, point, match, accuracyMeters, source } of fixes) {
      const atSeconds = (atMs - this.startsAtMs) / 1000;
      const isMeasured = match !== 'stated' && source !== 'reader';
      const claim = {
        atSeconds,
        heardSeconds: nowSeconds,
        place,
        point: isMeasured ? point : undefined,
        accuracyMeters,
        source,
      };
      for (const report of this.witnessOf(vehicleId).hear(claim)) reports.push(report);
    }
    return reports;
  }

  /** What follows from time alone: a tap that was not taken back, or a last fix that none has contradicted. */
  due(nowSeconds: number): Report[] {
    const reports: Report[] = [];
    for (const witness of this.witnesses.values())
      if (witness.dueSeconds <= nowSeconds) reports.push(...witness.due(nowSeconds));
    return reports;
  }

  nextDueSeconds(): number {
    let seconds = Infinity;
    for (const witness of this.witnesses.values()) seconds = Math.min(seconds, witness.dueSeconds);
    return seconds;
  }

  get isHoldingTaps(): boolean {
    return [...this.witnesses.values()].some(({ taps }) => taps.dueSeconds < Infinity);
  }

  /** Call it when a controller has placed or cleared a vehicle. */
  forget(vehicleId: string): void {
    this.witnesses.delete(vehicleId);
  }

  private witnessOf(vehicleId: string): Witness {
    let witness = this.witnesses.get(vehicleId);
    if (!witness) {
      witness = new Witness(this.atlas, vehicleId, {
        instruction: () => this.dispatcher.instruction(vehicleId),
        state: () => this.dispatcher.vehicles().find((state) => state.vehicleId === vehicleId),
      });
      this.witnesses.set(vehicleId, witness);
    }
    return witness;
  }
}
