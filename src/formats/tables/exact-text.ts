// Cells are tidied when read, and lists are split. Text that this would change travels as JSON, so that a workbook
// imports again unchanged.
import { tidyName } from '../draft';
import { DEFUSED } from './write-csv';

/** What people call the row in which they add up a table. */
export const TOTAL = /^(?:totals?|sum|summe|gesamt|合计|总计):?$/i;

/** They stand for an empty cell. */
export const DASHES = /^[-–—]+$/;

// A workbook writes a control character as _x000D_, so text of that form would not come back.
const NOT_KEPT_BY_WORKBOOKS = /_(?=x[\da-f]{4}_)|[\uFFFE\uFFFF]/gi;

export function writeText(text: string): string {
  const survives =
    text !== '' &&
    readText(text) === text &&
    text.search(NOT_KEPT_BY_WORKBOOKS) < 0 &&
    !TOTAL.test(text) &&
    !DEFUSED.test(text);
  return survives ? text : asJson(text);
}

export function readText(text: string): string {
  const value = /^".*"$/s.test(text) ? fromJson(text) : undefined;
  return typeof value === 'string' ? value : tidyName(text);
}

export function writeList(items: string[]): string {
  const text = items.join(', ');
  const survives = writeText(text) === text && !DASHES.test(text) && asJson(readList(text)) === asJson(items);
  return survives ? text : asJson(items);
}

export function readList(text: string): unknown[] {
  const value = text.startsWith('[') ? fromJson(text) : undefined;
  if (Array.isArray(value)) return value as unknown[];
  return text
    .split(/[,;，；、\r\n]/)
    .map(tidyName)
    .filter(Boolean);
}

function asJson(value: unknown): string {
  const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value)
    .replace(NOT_KEPT_BY_WORKBOOKS, escape)
    .replace(/[^ -~]/g, escape);
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
