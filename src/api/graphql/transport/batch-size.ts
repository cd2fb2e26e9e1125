// GraphQL checks each position of a batch before any resolver can count them, and that holds up dispatch. So a batch
// far over the limit is refused by its size alone. One a little over it is left to get its user error.
import { InputError } from '../../../model/fault';
import { MAX_BATCH } from '../../../services/telemetry/ingest';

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
