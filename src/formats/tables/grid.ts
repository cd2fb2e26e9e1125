// The cells of a CSV file or of a sheet, before any meaning is given to them.

export interface Cell {
  /** Trimmed, and never empty. */
  text: string;
  /** Where a workbook holds a number: its exact value, whatever is shown. */
  number?: number;
  /** A workbook shows the number as a time on a clock, a length of time or a date, and so it counts days. */
  shownAs?: 'time' | 'elapsed' | 'date';
  /** The unit that its number format shows, and the number in that unit. */
  shown?: { amount: number; unit: string };
  /** The model's units in one of the number's, where the cell has a unit of its own. */
  factor?: number;
  /** Why the cell has no usable value. */
  problem?: string;
}

export interface Row {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: (Cell | undefined)[];
}

export interface Grid {
  /** The name of the sheet or the file, which hints at what it holds. */
  name: string;
  place: string;
  /** Without the empty ones. */
  rows: Row[];
  /** Of a CSV file. */
  delimiter?: string;
}

export function textCell(raw: string): Cell | undefined {
  const text = raw.replace(/[\u200B\uFEFF]/g, '').trim();
  return text === '' ? undefined : { text };
}

export function cellPlace(grid: Grid, row: Row, column: number): string {
  return `${grid.place}, row ${row.number}, column ${columnLetters(column)}`;
}

function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** Thrown for a cell that can't be read. The message follows the cell's text: `"x" is not a number.` */
export class CellProblem extends Error {
  constructor(
    message: string,
    readonly code = 'INVALID_VALUE',
  ) {
    super(message);
  }
}
