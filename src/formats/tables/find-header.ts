// Which table a grid holds, and where its header is.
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
}

/** The best readings of a grid. There are several where it could be one table as well as another. */
export function findHeaders(grid: Grid): Header[] {
  const headers = grid.rows
    .slice(0, HEADER_ROWS)
    .flatMap((row, at) => TABLES.flatMap((table) => asHeader(grid, row, at, table) ?? []));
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

function asHeader(grid: Grid, row: Row, at: number, table: Table): Header | undefined {
  const headings = Array.from(row.cells, (cell) => cell && readHeading(table, cell.text));
  const fields = new Set(headings.flatMap((heading) => heading?.column.field ?? []));
  const score = fields.size + (table.hint.test(grid.name) ? 0.5 : 0);
  // "Name | My site" starts a list of rules, and is no header.
  const isEnough = table === SETTINGS ? fields.size > 1 : score > 1;
  return isEnough && table.keys.every((key) => fields.has(key)) ? { table, at, headings, score } : undefined;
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
