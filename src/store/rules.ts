import type { Rules } from '../model/scenario';
import type { ScenarioVersion } from './generated/client';
import { fromRow } from './rows';

export function rulesOf(version: ScenarioVersion): Rules {
  return fromRow({
    timeStepSeconds: version.timeStepSeconds,
    junctionClearanceSeconds: version.junctionClearanceSeconds,
    opposingClearanceSeconds: version.opposingClearanceSeconds,
    followingGapSeconds: version.followingGapSeconds,
    minDepartureGapSeconds: version.minDepartureGapSeconds,
    maxDepartureGapSeconds: version.maxDepartureGapSeconds,
    fixedDepartureOrder: version.fixedDepartureOrder,
    holding: version.holding,
    horizonSeconds: version.horizonSeconds,
    maxConflicts: version.maxConflicts,
  } satisfies Record<keyof Rules, unknown>);
}
