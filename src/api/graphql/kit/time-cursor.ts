// The sort key of lists that go by time, with a number to settle ties.
import { invalidCursor } from './connection';

export function timeKeyOf(atMs: number, tieBreak: number | string): string {
  return `${atMs} ${tieBreak}`;
}

export function readTimeKey(key: string): { atMs: number; tieBreak: string } {
  const [, atMs, tieBreak] = /^(\d{1,14}|-\d{1,13}) (\d{1,15})$/.exec(key) ?? [];
  if (atMs === undefined) throw invalidCursor();
  return { atMs: Number(atMs), tieBreak };
}
