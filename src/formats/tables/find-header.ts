// Which table a grid holds, and where its header is.
import { listed } from '../../model/words';
import { SETTINGS, TABLES, type Table } from './columns';
import type { Cell, Grid, Row } from './grid';
import { readHeading, type Heading } from './headings';
import { squash } from './units';

/** How far down a header may stand, below titles and notes. */
export const HEADER_ROWS = 50;

export interface Header {
  table: Table;
  /** The index in the grid's rows. */
  at: number;
  headings: (Heading | undefined)[];
  /** The number of columns that were recognised, and a half where the grid's name agrees. */
  score: number;
  /** The fields that it would need to be that table. */
  lacking: string[];
}

/** The best readings of a grid. There are several where it could be one table as well as another. */
export function findHeaders(grid: Grid): Header[] {
  const headers = candidatesIn(grid).filter(({ lacking }) => lacking.length === 0);
  const best = Math.max(...headers.map(({ score }) => score));
  const tied = headers.filter(({ score }) => score === best);
  const rivals = tied.filter(({ at }) => at === tied[0].at);
  const mostFitting = Math.max(...rivals.map((header) => fittingWords(grid, header)));
  return rivals.filter((header) => fittingWords(grid, header) === mostFitting);
}

/** Nodes and vehicles both have an id and a kind, but only a node's kind can be "portal". */
function fittingWords(grid: Grid, { at, headings }: Header): number {
  const fits = (cell: Cell | undefined, column: number): boolean => {
    const type = headings[column]?.column.type;
    return typeof type === 'object' && type.words.has(squash(cell?.text ?? ''));
  };
  return grid.rows.slice(at + 1, at + HEADER_ROWS).flatMap(({ cells }) => cells.filter(fits)).length;
}

function candidatesIn(grid: Grid): Header[] {
  return grid.rows
    .slice(0, HEADER_ROWS)
    .flatMap((row, at) => TABLES.flatMap((table) => asHeader(grid, row, at, table) ?? []));
}

function asHeader(grid: Grid, row: Row, at: number, table: Table): Header | undefined {
  const headings = Array.from(row.cells, (cell) => cell && readHeading(table, cell.text));
  const fields = new Set(headings.flatMap((heading) => heading?.column.field ?? []));
  const isHinted = table.hint.test(grid.name);
  const score = fields.size + (isHinted ? 0.5 : 0);
  // "Name | My site" starts a list of rules, and "Name | Start time" a crew's roster.
  const isRoster = !isHinted && [...fields].every((field) => field === 'name' || field === 'startTime');
  if (table === SETTINGS ? fields.size <= 1 || isRoster : score <= 1) return undefined;
  const [lacking] = table.keys
    .map((keys) => keys.filter((key) => !fields.has(key)))
    .sort((a, b) => a.length - b.length);
  return { table, at, headings, score, lacking };
}

/** The table that a grid is most like, where it lacks a column by which that table is known. */
export function incompleteHeader(grid: Grid): { score: number; message: string } | undefined {
  const [best] = candidatesIn(grid).sort((a, b) => b.score - a.score || a.lacking.length - b.lacking.length);
  if (!best || best.lacking.length === 0 || best.score < 2.5) return undefined;
  return { score: best.score, message: noColumnMessage(best.table, best.lacking) };
}

export function noColumnMessage({ title, columns }: Table, fields: string[]): string {
  const labels = columns.filter(({ field }) => fields.includes(field)).map(({ declared }) => declared.label);
  return `This looks like a table of ${title}, but it has no ${listed(labels, 'or')} column.`;
}

/** Rules are mostly listed downwards, each name beside its value. This is the column of the names. */
export function ruleNameColumn(grid: Grid): number | undefined {
  for (const { cells } of grid.rows.slice(0, HEADER_ROWS)) {
    const at = cells.findIndex((cell) => {
      const field = cell && readHeading(SETTINGS, cell.text)?.column.field;
      return field && (field.startsWith('rules.') || field === 'timeZone' || SETTINGS.hint.test(grid.name));
    });
    if (at >= 0 && cells.filter(Boolean).length > 1) return at;
  }
  return undefined;
}
