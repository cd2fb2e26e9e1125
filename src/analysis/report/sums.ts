import { groupBy, sumOf } from '../../model/collections';

/** One row for each key, with the sums of the numbers of all rows that have it, and the rest of the last. */
export function addedUp<Row extends object>(rows: readonly Row[], keyOf: (row: Row) => unknown[]): Row[] {
  return [...groupBy(rows, (row) => JSON.stringify(keyOf(row))).values()].map((same) => {
    const last = same.at(-1)!;
    const sums = Object.entries(last)
      .filter(([, value]) => typeof value === 'number')
      // Decimal loads don't add up exactly.
      .map(([name]) => [
        name,
        Math.round(1e6 * sumOf(same, (row) => row[name as keyof Row] as number)) / 1e6,
      ]);
    return { ...last, ...Object.fromEntries(sums) } as Row;
  });
}
