import { readJson } from '../../formats/json';
import { parseScenario } from '../../model/parse-scenario';
import type { Scenario } from '../../model/scenario';
import { isRecord } from '../../model/shape';
import { limitError, type Limits } from '../limits';

/** Checks a scenario's size, and then all else. */
export function checkScenario(limits: Limits, document: unknown): Scenario {
  refuseOversize(limits, document);
  return parseScenario(document);
}

/** Each fault gets its line and column. */
export function readScenario(limits: Limits, content: string): Scenario {
  return readJson(content, (document) => checkScenario(limits, document));
}

export function refuseOversize(limits: Limits, document: unknown): void {
  for (const list of ['nodes', 'segments', 'vehicles', 'trips', 'demands'] as const) {
    const entries = isRecord(document) ? document[list] : undefined;
    if (Array.isArray(entries) && entries.length > limits[list])
      throw limitError(limits, list, `The scenario has ${entries.length} ${list}.`, [list]);
  }
}
