// Turns the rows below a header into entries of a scenario.
import { listed } from '../../model/words';
import type { Draft, DraftEntry } from '../draft';
import { quoted, type Findings } from '../findings';
import { SEGMENTS, SETTINGS } from './columns';
import { TOTAL } from './exact-text';
import { findHeaders, incompleteHeader, noColumnMessage, ruleNameColumn, type Header } from './find-header';
import { cellPlace, type Cell, type Grid, type Row } from './grid';
import { quantityOf, suggestHeading, type Heading } from './headings';
import { decimalMarkOf } from './numbers';
import { readRules } from './read-rules';
import { isDecoration, readEntry, unknownUnitMessage } from './rows';
import { squash, unitNamed, UNITS } from './units';

const REMARKS =
  /^(?:notes?|comments?|remarks?|description|bemerkung(?:en)?|备注|no|nr|index|unnamed\d*|序号|)$/;

/** Nothing where the grid holds none of a scenario's tables. */
export function readTable(grid: Grid, findings: Findings): Draft | undefined {
  const headers = findHeaders(grid);
  const nameColumn = headers[0]?.score >= 2 ? undefined : ruleNameColumn(grid);
  if (nameColumn !== undefined) return { settings: [readRules(grid, nameColumn, findings)] };
  if (headers.length === 0) return undefined;
  // Its columns would make a wrong table, as those of trips that have no vehicle make segments.
  const likelier = incompleteHeader(grid);
  if (likelier && likelier.score >= headers[0].score + 1 && !headers[0].table.hint.test(grid.name)) {
    findings.fault('MISSING_FIELD', likelier.message, grid.place);
    return {};
  }
  if (headers.length > 1) {
    const titles = listed(
      headers.map(({ table }) => table.title),
      'or',
    );
    findings.fault(
      'AMBIGUOUS',
      `These columns fit more than one table. Name the sheet or file ${titles}.`,
      grid.place,
    );
    return {};
  }
  const [header] = headers;
  const { table, headings } = header;
  const columns = headings.flatMap((heading) => heading?.column.field ?? []);
  const place = `${grid.place}, row ${grid.rows[header.at].number}`;
  const lacks: DraftEntry['lacks'] = ([field]) =>
    table.columns.some((column) => column.field === field) && !columns.includes(String(field))
      ? { message: noColumnMessage(table, [String(field)]), place }
      : undefined;
  const rows = readRows(grid, header, findings).map((row) => ({ ...row, lacks }));
  return table.part && table.list !== 'settings'
    ? { part: { list: table.list, field: table.part, rows } }
    : { [table.list]: rows, columns };
}

function readRows(grid: Grid, header: Header, findings: Findings): DraftEntry[] {
  const headerRow = grid.rows[header.at];
  let headings = usableHeadings(grid, header, findings);
  let rows = grid.rows.slice(header.at + 1).filter((row) => !isDecoration(row) && !repeats(row, headerRow));
  const last = rows.at(-1);
  if (last && TOTAL.test(last.cells.find(Boolean)?.text ?? '')) {
    findings.warn(
      'IGNORED',
      'This row was taken for a total, and left out.',
      `${grid.place}, row ${last.number}`,
    );
    rows.pop();
  }
  const withUnits = rows[0] && withUnitsFrom(rows[0], headings);
  if (withUnits) [headings, rows] = [withUnits, rows.slice(1)];
  tellUnits(grid, headings, rows, findings);
  const style = { mark: decimalMarkOf(numberTexts(rows, headings)), delimiter: grid.delimiter };

  return rows.flatMap((row) => {
    const stray = row.cells.findIndex((cell, at) => cell && at >= headerRow.cells.length);
    if (stray >= 0 && grid.delimiter) {
      const advice = `If a value holds a ${quoted(grid.delimiter)}, put it in quotes.`;
      findings.fault(
        'AMBIGUOUS',
        `This row has more cells than the header. ${advice}`,
        cellPlace(grid, row, stray),
      );
    } else if (stray >= 0) {
      findings.warn('IGNORED', 'This cell has no heading, and was left out.', cellPlace(grid, row, stray));
    }
    const cells = headings.flatMap((heading, column) => (heading ? { heading, row, column } : []));
    if (!cells.some(({ column }) => row.cells[column])) return [];
    return readEntry(grid, cells, `${grid.place}, row ${row.number}`, style, findings);
  });
}

/** The unit of a bare number, for a road's length and for each column whose heading names none. */
function tellUnits(grid: Grid, headings: Header['headings'], rows: Row[], findings: Findings): void {
  headings.forEach((heading, at) => {
    const quantity = heading && quantityOf(heading.column);
    if (
      !quantity ||
      (heading.factor !== undefined &&
        !SEGMENTS.columns.some((column) => column === heading.column && column.declared.required))
    )
      return;
    const cells = rows.flatMap(({ cells }) => cells[at] ?? []);
    const hasOwn = ({ shown, shownAs, text }: Cell): boolean =>
      Boolean(shown ?? shownAs) || /[\p{L}%‰:]/u.test(text);
    const { label } = heading.column.declared;
    const unit = unitNamed(quantity, heading.factor ?? 1);
    if (!cells.every(hasOwn))
      findings.tookUnit(
        grid.place,
        unit,
        `${label} was read in ${unit}, as its heading ${heading.factor === undefined ? 'names no unit' : 'says'}.`,
      );
    else if (cells.some(({ shown }) => shown))
      findings.tookUnit(
        grid.place,
        cells.find(({ shown }) => shown)!.shown!.unit,
        `${label} was read in the unit that each cell shows.`,
      );
  });
}

function usableHeadings(grid: Grid, { table, at, headings }: Header, findings: Findings): Header['headings'] {
  const row = grid.rows[at];
  return headings.map((heading, column) => {
    const text = row.cells[column]?.text ?? '';
    const place = cellPlace(grid, row, column);
    const rivals = headings.filter((other) => other !== undefined && other.column === heading?.column);
    if (!heading || rivals.some((other) => other!.rank < heading.rank)) {
      const advice = heading ? '' : suggestHeading(table, text);
      const message = `The column ${quoted(text)} is not one of the ${table.title} table, and was left out.${advice}`;
      if (table === SETTINGS && !REMARKS.test(squash(text))) findings.fault('UNKNOWN_FIELD', message, place);
      else if (!REMARKS.test(squash(text))) findings.warn('IGNORED', message, place);
      return undefined;
    }
    const first = headings.findIndex(
      (other) => other?.column === heading.column && other.rank === heading.rank,
    );
    if (first < column) {
      findings.fault(
        'AMBIGUOUS',
        `${quoted(text)} is the second column for ${heading.column.title}. Remove one.`,
        place,
      );
      return undefined;
    }
    if (heading.unknownUnit !== undefined) findings.fault('UNKNOWN_UNIT', unknownUnitMessage(heading), place);
    return heading;
  });
}

/** Tables that were pasted together hold their header more than once. */
function repeats(row: Row, header: Row): boolean {
  return header.cells.every((cell, at) => cell?.text === row.cells[at]?.text);
}

/** The headings with their units, where the row below the header holds nothing else. */
function withUnitsFrom(row: Row, headings: Header['headings']): Header['headings'] | undefined {
  const factors = headings.map((heading, at) => {
    const quantity = heading && quantityOf(heading.column);
    return quantity && UNITS[quantity].get(squash(row.cells[at]?.text ?? ''));
  });
  const namesNothing = headings.every(
    (heading, at) => heading?.column.type !== 'text' || squash(row.cells[at]?.text ?? '') === '',
  );
  if (!namesNothing || !factors.some(Boolean)) return undefined;
  return headings.map((heading, at) => heading && { ...heading, factor: factors[at] ?? heading.factor });
}

function* numberTexts(rows: Row[], headings: (Heading | undefined)[]): Iterable<string> {
  for (const [at, heading] of headings.entries()) {
    if (!heading || !(heading.column.type === 'number' || quantityOf(heading.column))) continue;
    for (const { cells } of rows) if (cells[at] && cells[at].number === undefined) yield cells[at].text;
  }
}
