import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { InputError } from '../../model/fault';
import type { Draft, Source } from '../draft';
import { quoted, refusal } from '../findings';
import { checkLimit } from '../limits';
import { incompleteHeader } from './find-header';
import { textCell, type Cell, type Grid, type Row } from './grid';
import { NO_TABLE } from './read-csv';
import { readTable } from './read-table';
import { sheetJs } from './sheetjs';
import { convert } from './units';
import { unpackWithinLimits } from './unpack';

/** A sheet of this name is for people to read. */
export const HELP_SHEET = 'Help';

// A time cell past this many days is a date, as no duration in a shift is so long.
const MOST_DAYS = 32;

export function readWorkbook(content: Uint8Array, { fileName, findings }: Source): Draft[] {
  const workbook = parseWorkbook(content, fileName);
  const drafts = workbook.SheetNames.flatMap((name, at) => {
    const grid = gridOf(workbook.Sheets[name], name, `${fileName}, sheet ${quoted(name)}`);
    if (grid.rows.length === 0 || name === HELP_SHEET) return [];
    const isHidden = workbook.Workbook?.Sheets?.[at]?.Hidden;
    const draft = isHidden ? undefined : readTable(grid, findings);
    const reason = isHidden ? 'is hidden' : 'has no header of a known table';
    const advice = draft || isHidden ? undefined : incompleteHeader(grid)?.message;
    if (!draft)
      findings.warn(
        'IGNORED',
        `This sheet ${reason}, and was left out.${advice ? ` ${advice}` : ''}`,
        grid.place,
      );
    return draft ?? [];
  });
  if (drafts.length === 0) throw refusal('UNKNOWN_FORMAT', NO_TABLE, fileName);
  return drafts;
}

function parseWorkbook(content: Uint8Array, fileName: string): WorkBook {
  try {
    const isZip = content[0] === 'P'.charCodeAt(0);
    const options = { dense: true, cellNF: true, cellHTML: false, sheetStubs: true };
    return sheetJs().read(isZip ? unpackWithinLimits(content, fileName) : content, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = /password|encrypt/i.test(String(error))
      ? 'This workbook has a password. Save a copy without one.'
      : 'This file is damaged, or is not a workbook. Open it in a spreadsheet program and save it again.';
    throw refusal('INVALID_WORKBOOK', message, fileName);
  }
}

function gridOf(sheet: WorkSheet | undefined, name: string, place: string): Grid {
  const rows: Row[] = [];
  // Both levels are sparse arrays, whose gaps `forEach` passes over.
  sheet?.['!data']?.forEach((sheetCells: (CellObject | undefined)[] | undefined, at: number) => {
    const cells: Row['cells'] = [];
    sheetCells?.forEach((sheetCell, column) => {
      const cell = sheetCell && cellOf(sheetCell);
      if (cell) cells[column] = cell;
    });
    checkLimit('columns', cells.length, place);
    if (cells.length > 0) checkLimit('rows', rows.push({ number: at + 1, cells }), place);
  });
  fillMergedCells(rows, sheet);
  return { name, place, rows };
}

/** A vehicle's name is often merged down the rows of its trips, and then holds for each. */
function fillMergedCells(rows: Row[], sheet?: WorkSheet): void {
  const indexByNumber = new Map(rows.map(({ number }, at) => [number, at]));
  for (const { s: start, e: end } of sheet?.['!merges'] ?? []) {
    const first = indexByNumber.get(start.r + 1);
    const cell = first === undefined ? undefined : rows[first].cells[start.c];
    if (first === undefined || !cell) continue;
    for (let at = first + 1; rows[at]?.number <= end.r + 1 && !rows[at].cells[start.c]; at++)
      rows[at].cells[start.c] = cell;
  }
}

function cellOf({
  t: type,
  v: value,
  w: shown,
  z: format = 'General',
  f: formula,
}: CellObject): Cell | undefined {
  if (formula && (type === 'z' || value === undefined)) {
    const problem =
      'is a formula with no saved result. Open the workbook in a spreadsheet program and save it.';
    return { text: `=${formula}`, problem };
  }
  if (type === 'e') return { text: shown ?? '#ERROR', problem: 'is the error of a formula.' };
  if (type === 'z' || value === undefined) return undefined;
  if (typeof value !== 'number') return textCell(String(value));
  const pattern = String(format).replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|General/gi, '');
  if (/[ydhms]/i.test(pattern)) {
    const isTime = /[hs]|\[m+\]/i.test(pattern) && value < MOST_DAYS;
    const kind = pattern.includes('[') || !/h/i.test(pattern) ? 'elapsed' : 'time';
    return { text: shown ?? String(value), number: value, shownAs: isTime ? kind : 'date' };
  }
  // The number 7 in the format 000 is the id 007. With decimals or groups shown, it is still 7.
  return {
    text: shown && /^-?0+$/.test(pattern) && Number.isInteger(value) ? shown : String(value),
    number: value,
    shown: shownAmount(value, pattern, shown),
  };
}

function shownAmount(value: number, pattern: string, text = ''): Cell['shown'] {
  const unit = text
    .replace(/(?<=\d)E[-+]\d+/, '')
    .replace(/^[^\p{L}%‰°]+|(?<![-m])[\d\s.,()]+$|[\s)]+$/gu, '');
  if (unit === '') return undefined;
  if (pattern.includes('%')) return { amount: convert(value, 100), unit };
  // A comma after the last digit shows thousands: 1250 in the format 0.00, "km" is 1.25 km.
  const digits = Number(text.replace(/[^\d.]/g, ''));
  const isScaled =
    /[0#?],(?![0#?])/.test(pattern) &&
    Math.abs(digits - Math.abs(value) / 1000) < Math.abs(digits - Math.abs(value));
  return { amount: isScaled ? convert(value, 0.001) : value, unit };
}
