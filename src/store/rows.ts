// Between the model's values, where what is not given is absent, and rows, where it is null and order is a column.
import { InputError } from '../model/fault';
import type { Database } from './store';

/**
 * Stores rows, given by the names of their columns. They all go as one parameter: Prisma's `createMany` would check
 * each value on the event loop, and it drops the last digit of very large numbers.
 */
export async function insertRows({ prisma }: Database, table: string, rows: object[]): Promise<void> {
  const sql = `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1::json)`;
  await prisma.$executeRawUnsafe(sql, JSON.stringify(rows));
}

/** The caller vouches for the type: the row was written from such an item. */
export function fromRow<Item>(row: object): Item {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as Item;
}

export function notFound(what: string, id: string, field = `${what}Id`): InputError {
  return InputError.of('NOT_FOUND', `There is no ${what} with the id ${JSON.stringify(id.slice(0, 200))}.`, [
    field,
  ]);
}
