import { InputError } from './fault';
import { departureGapFaults, gapRangeFaults } from './gap-faults';
import { referenceFaults } from './reference-faults';
import type { Scenario } from './scenario';
import { scenarioShape, type ScenarioDocument } from './scenario-shape';
import { checkShape, isRecord } from './shape';
import { sketchOf } from './sketch';
import { workFaults } from './work-faults';

export interface ParseOptions {
  /** Accept trips that can't keep the departure gaps, so that a schedule for them can still be judged. */
  allowUnmeetableGaps?: boolean;
}

/** Fills in the defaults of a scenario. Throws an InputError with all of its faults at once. */
export function parseScenario(
  document: unknown,
  { allowUnmeetableGaps = false }: ParseOptions = {},
): Scenario {
  refuseNewerFormat(document);
  const { value, faults } = checkShape(scenarioShape, document);
  const sketch = sketchOf(document);
  const all = faults.concat(referenceFaults(sketch), workFaults(sketch), gapRangeFaults(sketch));
  if (!value || all.length > 0) throw new InputError(all);

  const scenario = withDefaults(value);
  const gapFaults = allowUnmeetableGaps ? [] : departureGapFaults(scenario);
  if (gapFaults.length > 0) throw new InputError(gapFaults);
  return scenario;
}

// The fields of a newer format would each be reported as unknown, which would hide the cause.
function refuseNewerFormat(document: unknown): void {
  if (!isRecord(document) || typeof document.formatVersion !== 'number' || document.formatVersion <= 1)
    return;
  const message = `This scenario has format version ${document.formatVersion}, and this Adit reads version 1. Upgrade Adit.`;
  throw InputError.of('NEWER_FORMAT', message, ['formatVersion']);
}

function withDefaults(document: ScenarioDocument): Scenario {
  delete document.$schema;
  return {
    ...document,
    vehicles: document.vehicles.map((vehicle) => ({
      ...vehicle,
      loadedSpeedKph: vehicle.loadedSpeedKph ?? vehicle.speedKph,
    })),
    trips: document.trips.map((trip) => ({ ...trip, to: trip.to ?? trip.from })),
  };
}
