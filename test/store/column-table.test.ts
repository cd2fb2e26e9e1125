import { columnTable } from '../../src/store/telemetry/column-table';
import { sql } from '../../src/store/telemetry/sql';
import { openStore } from '../support/database';

test('columns reach Postgres as they are, through Prisma and through pg', async () => {
  const store = await openStore();
  const tableOf = (rows) =>
    sql`SELECT * FROM ${columnTable<any>(rows, 'given', {
      name: ['text', (row) => row[0]],
      meters: ['float8', (row) => row[1]],
      late: ['bool', (row) => row[2]],
    })}`;
  const query = tableOf([['隧道 "𝟏",{\\}', 0.1 + 0.2, true], ['', -0, false], [], ['NULL', NaN]]);
  const expected = [
    { name: '隧道 "𝟏",{\\}', meters: 0.1 + 0.2, late: true },
    { name: '', meters: 0, late: false },
    { name: null, meters: null, late: null },
    { name: 'NULL', meters: null, late: null },
  ];
  expect(await store.prisma.$queryRaw(query)).toEqual(expected);
  expect((await store.pool.query(query.text, query.values)).rows).toEqual(expected);
  expect(await store.prisma.$queryRaw(tableOf([]))).toEqual([]);
  await store.close();
});
