// The conflict history as CSV. It is read and sent a page at a time, so it may be of any size.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Router } from 'express';
import { z } from 'zod';
import { writeCsv, writeCsvRows, type CsvValue } from '../../formats/tables/write-csv';
import { CONFLICT_KINDS } from '../../model/conflict';
import { InputError } from '../../model/fault';
import { idShape, parseShape, record } from '../../model/shape';
import { requireRole } from '../../services/access/caller';
import { bearerKey } from '../../services/access/gate';
import type { Dependencies } from '../../services/dependencies';
import { completeFilter, zoneOf } from '../../services/telemetry/conflict-history';
import { timeShape } from '../../services/telemetry/report-positions';
import { readConflicts, type ConflictFilter } from '../../store/telemetry/conflict-queries';
import { CONFLICT_ORIGINS, type RecordedConflict } from '../../store/telemetry/conflicts';

const PAGE = 1000;
const HEADER = [
  'id',
  'at',
  'localTime',
  'origin',
  'kind',
  'node',
  'from',
  'to',
  'vehicle',
  'otherVehicles',
  'trips',
  'shiftId',
  'headOnRisk',
  'repaired',
];

/** `HEAD_ON` as GraphQL spells it, or `headOn` as the file does. */
function choiceOf<Value extends string>(values: readonly Value[]): z.ZodType<Value> {
  const bare = (text: unknown): string => String(text).replaceAll('_', '').toLowerCase();
  return z.preprocess((text) => values.find((value) => bare(value) === bare(text)) ?? text, z.enum(values));
}

const yesOrNo = z.enum(['true', 'false']).transform((text) => text === 'true');
const parametersShape = record({
  networkId: idShape,
  shiftId: idShape.optional(),
  origin: choiceOf(CONFLICT_ORIGINS).optional(),
  kinds: z.preprocess((list) => String(list).split(','), z.array(choiceOf(CONFLICT_KINDS))).optional(),
  since: timeShape.optional(),
  until: timeShape.optional(),
  node: idShape.optional(),
  from: idShape.optional(),
  to: idShape.optional(),
  vehicleId: idShape.optional(),
  headOnRisk: yesOrNo.optional(),
  repaired: yesOrNo.optional(),
  timeZone: idShape.optional(),
});

export function exportRoutes(deps: Dependencies): Router {
  return Router().get('/export/conflicts.csv', async ({ headers, query }, response) => {
    const caller = await deps.gate.authenticate(bearerKey(headers.authorization));
    deps.gate.spend(caller);
    requireRole(caller, ['viewer'], 'the export of conflicts');
    const { since, until, from, to, timeZone, ...rest } = parseShape(parametersShape, { ...query });
    const segment = from !== undefined && to !== undefined ? { from, to } : undefined;
    if (!segment && (from ?? to) !== undefined)
      throw InputError.of('MISSING_FIELD', 'A segment needs both "from" and "to".');
    const filter = await completeFilter(deps, { ...rest, sinceMs: since, untilMs: until, segment });
    const rowOf = rowsIn(await zoneOf(deps, filter.networkId, timeZone));

    // Read before the answer begins, so that a failure still gets its status.
    const firstPage = await readConflicts(deps.store, filter, { limit: PAGE });
    response.attachment('conflicts.csv').set('Cache-Control', 'no-store');
    const text = Readable.from(pagesOf(deps, filter, firstPage, rowOf), { highWaterMark: 1 });
    await pipeline(text, response).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    });
  });
}

async function* pagesOf(
  { store }: Dependencies,
  filter: ConflictFilter,
  firstPage: RecordedConflict[],
  rowOf: (conflict: RecordedConflict) => CsvValue[],
): AsyncGenerator<string> {
  yield writeCsv(HEADER, firstPage.map(rowOf));
  for (let page = firstPage; page.length === PAGE;) {
    page = await readConflicts(store, filter, { limit: PAGE, after: page.at(-1) });
    yield writeCsvRows(page.map(rowOf));
  }
}

function rowsIn(timeZone: string): (conflict: RecordedConflict) => CsvValue[] {
  // Swedish writes times as `2026-03-01 08:00:00`, which spreadsheets read as a time in every locale.
  const local = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return ({ id, atMs, origin, kind, node, segment, vehicleIds, tripIds, shiftId, headOnRisk, repaired }) => [
    id,
    new Date(atMs).toISOString(),
    local.format(atMs),
    origin,
    kind,
    node,
    segment?.from,
    segment?.to,
    vehicleIds.at(-1),
    vehicleIds.slice(0, -1).join(' | '),
    tripIds.join(' | '),
    shiftId,
    headOnRisk,
    repaired,
  ];
}
