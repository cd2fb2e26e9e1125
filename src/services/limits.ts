import { InputError } from '../model/fault';

const MEGABYTE = 1024 * 1024;

/** Each can be set in the environment: `queuedRuns` by ADIT_MAX_QUEUED_RUNS. docs/operations.md says what they mean. */
export const DEFAULT_LIMITS = {
  bodyBytes: 32 * MEGABYTE,
  messageBytes: 4 * MEGABYTE,
  queryTokens: 5000,
  queryDepth: 15,
  queryCost: 2_000_000,
  answerValues: 2_000_000,
  pageSize: 1000,
  subscriptions: 500,
  socketsPerKey: 2000,
  requestsPerSecond: 10_000,
  nodes: 20_000,
  segments: 40_000,
  vehicles: 2000,
  trips: 20_000,
  demands: 2000,
  runSeconds: 3600,
  runMegabytes: 2048,
  queuedRuns: 100,
  fileTasks: 10,
  fileSeconds: 120,
  fileMegabytes: 1024,
};

export type Limits = typeof DEFAULT_LIMITS;

export function limitVariable(name: keyof Limits): string {
  return `ADIT_MAX_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** The end of a refusal: what the limit is, and what sets it. */
function describeLimit(limits: Limits, name: keyof Limits): string {
  return `The limit is ${limits[name]} (${limitVariable(name)}).`;
}

export function limitError(
  limits: Limits,
  name: keyof Limits,
  what: string,
  path: string[] = [],
): InputError {
  return InputError.of('LIMIT_EXCEEDED', `${what} ${describeLimit(limits, name)}`, path);
}
