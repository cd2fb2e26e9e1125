// Puts the drafts of all files together, and fills in what tables may leave out.
import { positionOf, roundMeters } from '../model/edits/lines';
import { groupBy } from '../model/collections';
import { toMeters } from '../model/geo';
import type { Point } from '../model/scenario';
import { idOf } from '../model/sketch';
import { didYouMean } from '../model/words';
import type { Combination } from './combination';
import { LISTS, type Draft, type DraftEntry, type ListName } from './draft';
import { LABEL_REACH_METERS, lineMeters, type Label } from './drawing/drawing';
import type { Join } from './drawing/join';
import { toNetwork } from './drawing/to-network';
import { quoted, someOf, type Findings } from './findings';
import { addParts } from './parts';
import { geoReferenceIn } from './read-file';
import { settleClockReadings } from './tables/times-of-day';

export interface Drafts {
  /** From drawings, layouts and scenarios. */
  others: Draft[];
  /** They come last, and so amend the others. */
  tables: Draft[];
}

/** The settings must be in the combination already. */
export function combine(
  all: Combination,
  { others, tables }: Drafts,
  joinWithinMeters: number,
  findings: Findings,
): Join[] {
  const rows = (list: ListName): DraftEntry[] => tables.flatMap((table) => table[list] ?? []);
  convertDegrees(rows('nodes'), all, findings);
  const everyRow = LISTS.flatMap(rows).concat(tables.flatMap(({ part }) => part?.rows ?? []));
  settleClockReadings(everyRow, all.settings.fields.startTime, findings);
  numberEntries(rows('trips'), 'vehicle');
  numberEntries(rows('demands'), 'site');

  const drawings = others.flatMap(({ drawing }) => drawing ?? []);
  const lines = drawings.flatMap((drawing) => drawing.lines);
  const drawn = drawings.flatMap((drawing) => drawing.labels);
  const labels = lines.length > 0 ? labelsFrom(rows('nodes'), drawn).concat(drawn) : drawn;
  const { draft, joins } = toNetwork({ lines, labels }, joinWithinMeters, findings);
  all.addLists(draft);
  // The point in a table says which node is meant. Where that node lies is the drawing's to say.
  for (const { fields } of rows('nodes'))
    if (all.find('nodes', fields)) for (const name of ['x', 'y']) delete fields[name];

  for (const other of others) all.addLists(other);
  const isAllTables = all.lists.segments.length === 0;
  for (const table of tables) all.addLists(table);
  addParts(tables, all, findings);
  warnOfTransfers(tables, all, findings);
  if (isAllTables) {
    if (!all.lists.nodes.some(({ fields }) => 'x' in fields)) addImpliedNodes(all, findings);
    measureSegments(all, findings);
  }
  return joins;
}

function convertDegrees(nodes: DraftEntry[], all: Combination, findings: Findings): void {
  for (const node of nodes) {
    const { latitude, longitude, ...fields } = node.fields;
    node.fields = fields;
    if ((latitude ?? longitude) === undefined || 'x' in fields) continue;
    const position = geoReferenceIn({ geoReference: { latitude, longitude } });
    if (!position) {
      findings.fault(
        'INVALID_VALUE',
        'Give both a latitude from -90 to 90 and a longitude from -180 to 180.',
        node.placeOf(['latitude']),
      );
      continue;
    }
    all.settings.fields.geoReference ??= position;
    const { x, y } = toMeters(geoReferenceIn(all.settings.fields) ?? position, position);
    Object.assign(fields, { x: roundMeters(x), y: roundMeters(y) });
  }
}

/** Where no row has an id, they are `T1-1`, `T1-2` and so on, by the vehicle or the site. */
function numberEntries(entries: DraftEntry[], field: string): void {
  if (entries.some(({ fields }) => 'id' in fields)) return;
  for (const [name, own] of groupBy(entries, ({ fields }) => idOf(fields[field]) ?? ''))
    own.forEach(({ fields }, at) => (fields.id = `${name}-${at + 1}`));
}

/** A row with coordinates names the node at that point, unless the drawing has a label of that name. */
function labelsFrom(nodes: DraftEntry[], drawn: Label[]): Label[] {
  const names = new Set(drawn.map(({ fields }) => fields.id));
  return nodes.flatMap((node) => {
    const [id, at] = [idOf(node.fields.id), positionOf(node.fields)];
    if (id === undefined || !at || names.has(id)) return [];
    return { at, fields: { id }, place: node.placeOf([]), isMarked: true, reachMeters: LABEL_REACH_METERS };
  });
}

/** A trip with no site is a transfer, which a table that has lost its Site column did not mean. */
function warnOfTransfers(tables: Draft[], all: Combination, findings: Findings): void {
  if (tables.some(({ part }) => part?.field === 'stops')) return;
  for (const { trips = [], columns } of tables) {
    const transfer =
      !columns?.includes('site') &&
      trips.find((row) => {
        const { site, stops, from, to = from } = all.find('trips', row.fields)?.fields ?? {};
        return (site ?? stops) === undefined && to !== from;
      });
    if (transfer)
      findings.warn(
        'NO_VALUE',
        'This table has no Site column, so its trips only drive from From to To.',
        transfer.placeOf([]),
      );
  }
}

/** A segments table alone makes a network, and a nodes table with no coordinates need list only the special nodes. */
function addImpliedNodes(all: Combination, findings: Findings): void {
  const listed = all.lists.nodes.flatMap(({ fields }) => idOf(fields.id) ?? []);
  const added = new Map<string, DraftEntry>();
  for (const segment of all.lists.segments) {
    for (const end of ['from', 'to']) {
      const id = idOf(segment.fields[end]);
      if (id !== undefined && !added.has(id) && !all.find('nodes', { id }))
        added.set(id, { fields: { id }, placeOf: () => segment.placeOf([end]) });
    }
  }
  all.addLists({ nodes: [...added.values()] });
  const ids = [...added.keys()];
  if (listed.length > 0 && ids.length > 0) {
    const advice = ids.length === 1 ? didYouMean(ids[0], listed) : '';
    findings.warn(
      'IMPLIED_NODE',
      `These nodes are not in the nodes table, and were added as plain: ${someOf(ids)}.${advice}`,
      added.get(ids[0])?.placeOf([]),
    );
  }
  for (const [first, second] of groupBy(listed.concat(ids), (id) =>
    id.toLowerCase().replace(/\s/g, ''),
  ).values()) {
    if (added.has(second))
      findings.warn(
        'IMPLIED_NODE',
        `${quoted(first)} and ${quoted(second)} are two nodes. If they are one, spell them alike.`,
        added.get(second)?.placeOf([]),
      );
  }
}

/** Where no segment has a length, the nodes' coordinates give them. */
function measureSegments(all: Combination, findings: Findings): void {
  const { segments } = all.lists;
  if (segments.some(({ fields }) => 'lengthMeters' in fields)) return;
  for (const { fields } of segments) {
    const [start, end] = [fields.from, fields.to].map((id) =>
      positionOf(all.find('nodes', { id })?.fields ?? {}),
    );
    if (start && end)
      fields.lengthMeters = roundMeters(lineMeters([start, ...((fields.bends ?? []) as Point[]), end]));
  }
  if (segments.some(({ fields }) => 'lengthMeters' in fields))
    findings.warn(
      'MEASURED',
      "The segments have no lengths, so these were measured from the nodes' x and y.",
      segments[0].placeOf([]),
    );
}
