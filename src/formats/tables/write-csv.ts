import { stringify } from 'csv-stringify/sync';

export type CsvValue = string | number | boolean | undefined;

/**
 * CSV as RFC 4180 has it. Text that a spreadsheet would take for a formula gets an apostrophe in front; numbers stay
 * numbers. The byte-order mark makes Excel read the file as UTF-8, and is added only where that matters.
 */
export function writeCsv(header: string[], rows: CsvValue[][]): string {
  const text = writeCsvRows([header, ...rows]);
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

/** More rows for a file that `writeCsv` began. */
export function writeCsvRows(rows: CsvValue[][]): string {
  return stringify(rows, {
    record_delimiter: 'windows',
    // A spreadsheet that splits at semicolons would otherwise find a new cell, and a formula, inside the text.
    quoted_match: /[;\t\r\n]/,
    cast: { string: defuse, boolean: (value) => (value ? 'yes' : 'no') },
  });
}

/** The apostrophe that keeps text from being taken for a formula. */
export const DEFUSED = /^'(?=\s*[=+\-@＝＋－＠])/;

function defuse(text: string): string {
  return DEFUSED.test(`'${text}`) ? `'${text}` : text;
}
