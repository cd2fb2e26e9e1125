// Cells are trimmed when read, and lists are split. Text that this would change travels as JSON, so that a workbook
// imports again unchanged.
import { textCell } from './grid';

// A workbook writes a control character as _x000D_, so text of that form would not come back.
const WORKBOOK_ESCAPE = /_(?=x[\da-f]{4}_)/gi;

export function writeText(text: string): string {
  const survives = textCell(text)?.text === text && readText(text) === text && !needsEscapes(text);
  return survives ? text : asJson(text);
}

export function readText(text: string): string {
  const value = /^".*"$/s.test(text) ? fromJson(text) : undefined;
  return typeof value === 'string' ? value : text;
}

export function writeList(items: string[]): string {
  const text = items.join(', ');
  const survives = writeText(text) === text && asJson(readList(text)) === asJson(items);
  return survives ? text : asJson(items);
}

export function readList(text: string): unknown[] {
  const value = text.startsWith('[') ? fromJson(text) : undefined;
  if (Array.isArray(value)) return value as unknown[];
  return text.split(/[,;，；、\r\n]/).flatMap((item) => textCell(item)?.text ?? []);
}

const INVISIBLE = /[\u200B\uFEFF\uFFFE\uFFFF]/g;

function needsEscapes(text: string): boolean {
  return text.search(WORKBOOK_ESCAPE) >= 0 || text.search(INVISIBLE) >= 0;
}

function asJson(value: unknown): string {
  const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(WORKBOOK_ESCAPE, escape).replace(INVISIBLE, escape);
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
