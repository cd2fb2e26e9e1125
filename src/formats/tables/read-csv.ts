import { CsvError, parse, type Options } from 'csv-parse/sync';
import type { Draft, Source } from '../draft';
import { refusal } from '../findings';
import { checkLimit, LIMITS } from '../limits';
import { findHeaders, HEADER_ROWS, incompleteHeader, ruleNameColumn } from './find-header';
import { textCell, type Cell, type Grid, type Row } from './grid';
import { readTable } from './read-table';
import { DEFUSED } from './write-csv';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 50_000;

export const NO_TABLE =
  'No header was found. Segments need the columns From, To and Length; vehicles Id and Speed; nodes Id and Kind; trips Vehicle and Site; demands Site and Quantity. `adit template` writes an example.';

export function readCsv(text: string, { fileName, findings }: Source): Draft {
  const grid = gridOf(text, fileName, delimiterOf(text, fileName));
  const draft = readTable(grid, findings);
  if (!draft) throw refusal('UNKNOWN_FORMAT', incompleteHeader(grid)?.message ?? NO_TABLE, fileName);
  return draft;
}

/** Counting signs is misled by decimal commas and titles. The right delimiter is the one that shows a header. */
function delimiterOf(text: string, fileName: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const records = parse(text.slice(0, SAMPLE_CHARACTERS), {
      ...dialect(delimiter),
      skip_records_with_error: true,
      to: HEADER_ROWS,
    });
    const rows = records.map((record, at) => ({ number: at + 1, cells: record.map(cellOf) }));
    const grid = { name: baseName(fileName), place: fileName, rows };
    return Math.max(
      findHeaders(grid)[0]?.score ?? 0,
      incompleteHeader(grid)?.score ?? 0,
      ruleNameColumn(grid) === undefined ? 0 : 1.75,
    );
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

function dialect(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    // The parser would otherwise build an error for each, which is slow.
    skip_empty_lines: true,
  };
}

/** The parser keeps the quotation marks of a value that has spaces after them. */
function cellOf(value: string): Cell | undefined {
  return textCell((/^"(.*)"\s+$/s.exec(value)?.[1] ?? value).replace(DEFUSED, ''));
}

function gridOf(text: string, fileName: string, delimiter: string): Grid {
  const rows: Row[] = [];
  let records = 0;
  const keep = (record: string[], { empty_lines: emptyLines }: { empty_lines: number }): null => {
    const number = ++records + emptyLines;
    const cells = record.map(cellOf);
    cells.length = cells.findLastIndex(Boolean) + 1;
    checkLimit('columns', cells.length, `${fileName}, row ${number}`);
    if (cells.length > 0) rows.push({ number, cells });
    return null;
  };
  // Counted first, as parsing that many rows takes seconds.
  checkLimit('rows', countLines(text, delimiter), fileName);
  try {
    parse(text, { ...dialect(delimiter), on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refusal(
      'INVALID_CSV',
      'A quotation mark is opened here and never closed.',
      `${fileName}, row ${records + Number(error.empty_lines) + 1}`,
    );
  }
  return { name: baseName(fileName), place: fileName, rows, delimiter };
}

/** The lines that hold something, counted no further than the limit. */
function countLines(text: string, delimiter: string): number {
  const line = new RegExp(`[^\\s${delimiter}][^\\r\\n]*`, 'g');
  let count = 0;
  while (count <= LIMITS.rows.most && line.test(text)) count++;
  return count;
}

function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}
