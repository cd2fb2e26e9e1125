import { groupBy } from '../../model/collections';
import { roundUpToStep } from '../../model/driving';
import { Network } from '../../model/network';
import { QuickestRoutes } from '../../model/routes';
import type { Rules, Scenario } from '../../model/scenario';
import { counted } from '../../model/words';
import { demandLimits, haulsOf } from './demand-limits';
import { least, listedDrives, type Drive, type Workload } from './drives';
import { strongest, type MakespanLimit } from './limit';
import { queueLimit } from './queue';
import { siteLimits } from './site-limits';

/** No schedule without conflicts has a makespan below `seconds`. */
export interface LowerBound extends MakespanLimit {
  /** The same for every valid schedule, whatever its conflicts. */
  withConflicts: MakespanLimit;
  /** No valid schedule has less total trip time. */
  totalTripSeconds: number;
}

export function lowerBound(scenario: Scenario, network = new Network(scenario)): LowerBound {
  const { rules } = scenario;
  const routes = new QuickestRoutes(network, rules.timeStepSeconds);
  const listed = listedDrives(scenario, routes);
  const hauls = haulsOf(scenario, routes, listed);
  const workloads: Workload[] = [...listed.map((drive) => ({ count: 1, choices: [drive] })), ...hauls];
  const onStep = ({ seconds, reason }: MakespanLimit): MakespanLimit => ({
    seconds: roundUpToStep(seconds, rules.timeStepSeconds),
    reason,
  });

  const withConflicts = onStep(
    strongest([
      ...vehicleLimits(rules, listed),
      ...demandLimits(hauls),
      ...departureLimits(rules, workloads),
    ]),
  );
  return {
    ...onStep(strongest([withConflicts, ...siteLimits(network, rules, workloads)])),
    withConflicts,
    totalTripSeconds: workloads.reduce(
      (sum, { count, choices }) => sum + count * least(choices, ({ duration }) => duration),
      0,
    ),
  };
}

/** By how many per cent a makespan without conflicts can at most be above the best possible, rounded up to a tenth. */
export function gapPercent(makespanSeconds: number, lowerBoundSeconds: number): number {
  if (makespanSeconds <= lowerBoundSeconds) return 0;
  return Math.ceil((1000 * (makespanSeconds - lowerBoundSeconds)) / lowerBoundSeconds) / 10;
}

function vehicleLimits(rules: Rules, listed: readonly Drive[]): MakespanLimit[] {
  const order = rules.fixedDepartureOrder ? ', in the fixed order of departures' : '';
  return [...groupBy(listed, ({ trip }) => trip.vehicle)].map(([vehicle, own]) => {
    const last = own[own.length - 1];
    const trips = own.length === 1 ? 'trip' : `${own.length} trips`;
    return {
      seconds: last.start + last.duration,
      reason: `the ${trips} of vehicle ${vehicle}${order}`,
    };
  });
}

function departureLimits(rules: Rules, workloads: readonly Workload[]): MakespanLimit[] {
  const gap = roundUpToStep(rules.minDepartureGapSeconds, rules.timeStepSeconds);
  const onlyOrigin = ({ choices: [{ trip }, ...others] }: Workload): string | undefined =>
    others.every((other) => other.trip.from === trip.from) ? trip.from : undefined;
  return [...groupBy(workloads, onlyOrigin)].flatMap(([from, starts]): MakespanLimit[] => {
    if (from === undefined || gap === 0) return [];
    const { seconds, turns } = queueLimit(starts, 1, ({ start, afterStart }) => ({
      head: start,
      service: gap,
      tail: afterStart - gap,
    }));
    return [{ seconds, reason: `the ${counted(turns, 'departure')} from ${from}, at least ${gap} s apart` }];
  });
}
