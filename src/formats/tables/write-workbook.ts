import type { CellObject, WorkSheet } from '@e965/xlsx';
import { sheetJs } from './sheetjs';
import type { CsvValue } from './write-csv';

export interface Sheet {
  name: string;
  header: string[];
  rows: CsvValue[][];
}

const WIDEST_COLUMN_CHARACTERS = 110;

/** An .xlsx file. Text goes into text cells, so none of it is a formula, and 007 stays 007 when it is edited. */
export function writeWorkbook(sheets: Sheet[]): Uint8Array {
  const { utils, write } = sheetJs();
  const workbook = utils.book_new();
  for (const sheet of sheets) utils.book_append_sheet(workbook, worksheetOf(sheet), sheet.name);
  return write(workbook, {
    type: 'buffer',
    bookType: 'xlsx',
    compression: true,
    bookSST: true,
  }) as Uint8Array;
}

function worksheetOf({ header, rows }: Sheet): WorkSheet {
  const lines = [header, ...rows];
  const range = sheetJs().utils.encode_range({ r: 0, c: 0 }, { r: rows.length, c: header.length - 1 });
  const widthOf = (column: number): number =>
    lines.reduce((widest, line) => Math.max(widest, String(line[column] ?? '').length), 0) + 4;
  return {
    '!data': lines.map((line) => line.map(cellOf)),
    '!ref': range,
    '!autofilter': { ref: range },
    '!cols': header.map((_, column) => ({ wch: Math.min(WIDEST_COLUMN_CHARACTERS, widthOf(column)) })),
  };
}

function cellOf(value: CsvValue): CellObject {
  if (value === undefined) return { t: 'z' };
  if (typeof value === 'number') return { t: 'n', v: value };
  return { t: 's', z: '@', v: typeof value === 'boolean' ? (value ? 'yes' : 'no') : value };
}
