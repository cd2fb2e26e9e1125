// A long list as a table, with each column as an array in Postgres's binary form. Neither side then writes or reads
// numbers as text, which for fixes took about as long as storing them.
import { join, raw, sql, type Sql } from './sql';

type Value = number | string | boolean | undefined;

export type Column<Row> =
  | [type: 'float8', valueOf: (row: Row) => number | undefined]
  | [type: 'text', valueOf: (row: Row) => string | undefined]
  | [type: 'bool', valueOf: (row: Row) => boolean | undefined];

const TYPE_IDS = { float8: 701, text: 25, bool: 16 };
const WORD_BYTES = 4;
const HEADER_WORDS = 5;
const NULL_LENGTH = -1;

export function columnTable<Row>(
  rows: readonly Row[],
  name: string,
  columns: Record<string, Column<Row>>,
): Sql {
  const arrays = Object.values(columns).map(
    ([type, valueOf]) => sql`${binaryArray(TYPE_IDS[type], rows.map<Value>(valueOf))}::${raw(type)}[]`,
  );
  return sql`unnest(${join(arrays)}) AS ${raw(`${name}(${Object.keys(columns).join(', ')})`)}`;
}

/** As Postgres's `array_recv` reads it: a header, and then each value after its length. */
function binaryArray(typeId: number, values: Value[]): Buffer {
  const mostBytes = values.reduce<number>(
    (sum, value) => sum + WORD_BYTES + (typeof value === 'string' ? 3 * value.length : 8),
    HEADER_WORDS * WORD_BYTES,
  );
  const buffer = Buffer.allocUnsafe(mostBytes);
  const [dimensions, mayHaveNulls, firstIndex] = [1, 1, 1];
  let end = 0;
  for (const word of [dimensions, mayHaveNulls, typeId, values.length, firstIndex])
    end = buffer.writeInt32BE(word, end);
  for (const value of values) {
    const length = writeValue(buffer, value, end + WORD_BYTES);
    end = buffer.writeInt32BE(length, end) + Math.max(0, length);
  }
  return buffer.subarray(0, end);
}

/** Gives its length. As in JSON, a number that is not finite is null, and zero has no sign. */
function writeValue(buffer: Buffer, value: Value, at: number): number {
  if (typeof value === 'string') return buffer.write(value, at);
  if (typeof value === 'boolean') return buffer.writeUInt8(Number(value), at) - at;
  return value !== undefined && Number.isFinite(value)
    ? buffer.writeDoubleBE(value + 0, at) - at
    : NULL_LENGTH;
}
