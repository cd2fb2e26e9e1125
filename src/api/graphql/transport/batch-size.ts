// GraphQL checks each position of a batch before any resolver can count them, and that holds up the server. So a batch
// far over the limit is refused by its size alone. One a little over it gets its user error, with no position checked.
import { InputError } from '../../../model/fault';
import { isRecord } from '../../../model/shape';
import { MAX_BATCH } from '../../../services/telemetry/ingest';
import type { Context } from '../kit/context';

const MUTATION = 'reportPositions';
const OPENING_BRACE = 0x7b;

function countIn(text: Buffer, what: string | number, most: number): number {
  let count = 0;
  for (let at = text.indexOf(what); at >= 0 && count <= most; at = text.indexOf(what, at + 1)) count++;
  return count;
}

/** `text` is a request as it came, not yet parsed. Each position is an object, and so has one opening brace. */
export function refuseLargeBatch(text: Buffer): void {
  if (text.length < MAX_BATCH) return;
  const most = 2 * MAX_BATCH * countIn(text, MUTATION, 10);
  if (most === 0 || countIn(text, OPENING_BRACE, most) <= most) return;
  const message = `A batch holds at most ${MAX_BATCH} positions, but this one has more than twice as many.`;
  throw InputError.of('LIMIT_EXCEEDED', message, ['positions']);
}

const droppedLengths = new WeakMap<Context, number>();

/** Empties each list of positions among a request's variables that is too long. Its resolver then refuses it. */
export function dropLongBatches(
  context: Context,
  { query, variables }: { query?: string; variables?: Record<string, unknown> | null },
): void {
  for (const value of query?.includes(MUTATION) ? Object.values(variables ?? {}) : []) {
    const list = isRecord(value) ? value.positions : value;
    if (Array.isArray(list) && list.length > MAX_BATCH) droppedLengths.set(context, list.splice(0).length);
  }
}

export function sentLengthOf(context: Context, positions: readonly unknown[]): number {
  return positions.length || (droppedLengths.get(context) ?? 0);
}
