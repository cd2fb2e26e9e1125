import { circleFaults } from './circle-faults';
import { entryFaults } from './entry-faults';
import { InputError } from './fault';
import { departureGapFaults, gapRangeFaults } from './gap-faults';
import { compile } from './problem/problem';
import { referenceFaults } from './reference-faults';
import type { Scenario, Trip } from './scenario';
import { scenarioShape, type ScenarioDocument } from './scenario-shape';
import { checkShape, isRecord } from './shape';
import { sizeFaults } from './size-faults';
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
  const all = faults.concat(
    referenceFaults(sketch),
    workFaults(sketch),
    entryFaults(sketch),
    gapRangeFaults(sketch),
  );
  if (!value || all.length > 0) throw new InputError(all);

  const scenario = withDefaults(value);
  const problem = compile(scenario);
  const impossible = [...sizeFaults(problem), ...circleFaults(problem)];
  if (impossible.length === 0 && !allowUnmeetableGaps) impossible.push(...departureGapFaults(problem));
  if (impossible.length > 0) throw new InputError(impossible);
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
  return { ...document, trips: document.trips.map(tripWithDefaults) };
}

/** A trip's defaults depend on whether it has a site or stops. */
export function tripWithDefaults(trip: Trip): Trip {
  if (trip.site === undefined) return { ...trip, stops: trip.stops ?? [] };
  return { ...trip, dwellSeconds: trip.dwellSeconds ?? 0, loadedLeg: trip.loadedLeg ?? 'return' };
}
