// Puts the drafts of all files together.
import { groupBy } from '../model/collections';
import { positionOf, roundMeters } from '../model/edits/lines';
import { toMeters } from '../model/geo';
import { idOf } from '../model/sketch';
import { Combination } from './combination';
import { LISTS, type Draft, type DraftEntry, type Fields, type ListName } from './draft';
import { LABEL_REACH_METERS, type Label } from './drawing/drawing';
import type { Join } from './drawing/join';
import { LEAST_ROAD_METERS } from './drawing/size';
import { toNetwork, type DrawnNetwork } from './drawing/to-network';
import { Findings, someOf } from './findings';
import { addImpliedNodes, measureSegments } from './implied';
import { addParts } from './parts';
import { geoReferenceIn } from './read-file';
import type { ReadSettings } from './read-options';
import { settleClockReadings } from './tables/times-of-day';
import { applyDrawing, isDrawnIn } from './update/apply-drawing';
import { keptLists } from './update/kept-parts';

/** What a link between two levels is given, whose ends lie above one another. */
const NO_LENGTH_METERS = 1;

/** Each kind amends those before it. */
export interface Drafts {
  /** From drawings and layouts. */
  networks: Draft[];
  scenarios: Draft[];
  tables: Draft[];
}

export interface Combined {
  joins: Join[];
  /** The site that the files have updated, if they did. */
  before?: Fields;
}

/** The settings must be in the combination already. */
export function combine(
  all: Combination,
  drafts: Drafts,
  settings: ReadSettings,
  findings: Findings,
): Combined {
  const { networks, scenarios, tables } = drafts;
  const rows = (list: ListName): DraftEntry[] => tables.flatMap((table) => table[list] ?? []);
  convertDegrees(rows('nodes'), all, findings);
  const everyRow = LISTS.flatMap(rows).concat(tables.flatMap(({ part }) => part?.rows ?? []));
  settleClockReadings(everyRow, all.settings.fields.startTime, findings);
  numberEntries(rows('trips'), 'vehicle');
  numberEntries(rows('demands'), 'site');
  if (settings.onto || holdsDrawnNetwork(drafts, settings)) return update(all, drafts, settings, findings);

  const { joinsAs } = addNetworks(all, networks, rows('nodes'), settings, findings);
  // The point in a table says which node is meant. Where that node lies is the drawing's to say.
  for (const { fields } of rows('nodes'))
    if (all.find('nodes', fields)) for (const name of ['x', 'y']) delete fields[name];
  const isAllTables = all.lists.segments.length === 0 && scenarios.every(({ segments }) => !segments?.length);
  addWritten(all, drafts, findings);
  if (isAllTables) completeTables(all, findings);
  return { joins: joinsAs((id) => id) };
}

function addNetworks(
  all: Combination,
  networks: Draft[],
  nodeRows: DraftEntry[],
  settings: ReadSettings,
  findings: Findings,
): DrawnNetwork {
  const drawings = networks.flatMap(({ drawing }) => drawing ?? []);
  const lines = drawings.flatMap((drawing) => drawing.lines);
  const drawn = drawings.flatMap((drawing) => drawing.labels);
  const labels = lines.length > 0 ? labelsFrom(nodeRows, drawn).concat(drawn) : drawn;
  const network = toNetwork({ lines, labels }, settings, findings);
  for (const draft of [network.draft, ...networks]) all.addLists(draft);

  const empty = all.lists.segments.filter(({ fields }) => fields.lengthMeters === 0);
  for (const { fields } of empty) fields.lengthMeters = NO_LENGTH_METERS;
  if (empty.length > 0) {
    const names = someOf(empty.map(({ fields }) => [fields.from, fields.to].join(' – ')));
    const message = `These roads have no length, as a link between levels has none, and were given ${NO_LENGTH_METERS} m: ${names}. Give a lift the length that takes as long to drive.`;
    findings.warn('NO_LENGTH', message, empty[0].placeOf([]));
  }
  return network;
}

function addWritten(all: Combination, { scenarios, tables }: Drafts, findings: Findings): void {
  for (const draft of scenarios.concat(tables)) all.addLists(draft);
  addParts(tables, all, findings);
  warnOfTransfers(tables, all, findings);
}

function completeTables(all: Combination, findings: Findings): void {
  if (!all.lists.nodes.some(({ fields }) => 'x' in fields)) addImpliedNodes(all, findings);
  measureSegments(all, findings);
  const { segments } = all.lists;
  const meters = segments.reduce((sum, { fields }) => sum + Number(fields.lengthMeters), 0);
  if (segments.length > 1 && meters < LEAST_ROAD_METERS)
    findings.warn(
      'DOUBTFUL_SIZE',
      `The segments make only ${roundMeters(meters)} m of road. If their lengths are kilometres, head the column "Length (km)".`,
      segments[0].placeOf([]),
    );
}

function update(all: Combination, drafts: Drafts, settings: ReadSettings, findings: Findings): Combined {
  const { networks, scenarios, tables } = drafts;
  const { onto } = settings;
  if (onto) all.addLists(keptLists(onto, scenarios.concat(tables)));
  addWritten(all, drafts, findings);
  const before = onto ?? all.document();
  if (networks.length === 0) {
    completeTables(all, findings);
    return { joins: [], before };
  }
  // A row may name a label of the drawing that is new.
  addImpliedNodes(all, new Findings());
  const drawn = new Combination('', findings);
  const { numbered, joinsAs } = addNetworks(drawn, networks, [], settings, findings);
  const fileName = networks[0].fileName ?? '';
  // With no scenario to go onto, each file adds its part, and so nothing is dropped.
  const ids = applyDrawing(
    all,
    drawn,
    { numbered, keepMissing: !onto || settings.keepMissing, fileName },
    findings,
  );
  return { joins: joinsAs((id) => ids.get(id)), before };
}

/** A drawing beside an exported workbook or a scenario of the same site updates it, or each road would be there twice. */
function holdsDrawnNetwork(drafts: Drafts, settings: ReadSettings): boolean {
  const { networks, scenarios, tables } = drafts;
  if (
    !networks.some(({ drawing }) => drawing) ||
    !scenarios.concat(tables).some(({ segments }) => segments?.length)
  )
    return false;
  const unheard = new Findings();
  const [written, drawn] = [new Combination('', unheard), new Combination('', unheard)];
  addWritten(written, drafts, unheard);
  const isPlaced = (id: unknown): boolean =>
    positionOf(written.find('nodes', { id })?.fields ?? {}) !== undefined;
  const isWhole = written.lists.segments.every(
    ({ fields }) => 'lengthMeters' in fields && isPlaced(fields.from) && isPlaced(fields.to),
  );
  return (
    isWhole &&
    unheard.attempt(() => isDrawnIn(written, drawn, addNetworks(drawn, networks, [], settings, unheard))) ===
      true
  );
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
