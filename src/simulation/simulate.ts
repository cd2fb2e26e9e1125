// Simulation as users ask for it, with all that they give checked first.
import { z } from 'zod';
import { InputError } from '../model/fault';
import { findViolations } from '../model/hard-rules';
import { compile } from '../model/problem/problem';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { parseShape, record } from '../model/shape';
import { parseDisturbances, type Disturbances } from './disturbances';
import { POLICIES, runSimulation, type Policy, type Simulation } from './simulation';

export interface SimulationOptions {
  /** `repair` by default. */
  policy?: Policy;
  /** As a disturbances file holds them. None by default. */
  disturbances?: Partial<Disturbances>;
  /** 1 by default. */
  seed?: number;
}

const optionsShape = record({
  policy: z.enum(POLICIES).optional(),
  disturbances: z.unknown().optional(),
  seed: z.int().optional(),
});

/**
 * Drives a shift on a valid schedule, or under `site-rules` with none. One seed gives one result. Throws an InputError
 * with every fault.
 */
export function simulate(
  scenario: Scenario,
  schedule: Schedule | undefined,
  options: SimulationOptions = {},
): Simulation {
  const { policy, seed, disturbances = {} } = parseShape(optionsShape, options);
  if (!schedule && policy !== 'site-rules')
    throw InputError.of(
      'MISSING_FIELD',
      'A schedule is missing. Only the policy "site-rules" drives without one.',
    );
  const violations = schedule ? findViolations(compile(scenario), schedule) : [];
  if (violations.length > 0) {
    throw new InputError(violations.map(({ message }) => ({ code: 'INVALID_SCHEDULE', message, path: [] })));
  }
  return runSimulation(scenario, schedule ?? { trips: [] }, {
    policy,
    seed,
    disturbances: parseDisturbances(disturbances, scenario),
  });
}
