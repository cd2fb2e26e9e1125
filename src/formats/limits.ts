import { InputError } from '../model/fault';

const MEGABYTE = 2 ** 20;

/** Far above any real site. They bound the time and memory that one import can take. */
export const LIMITS = {
  files: { most: 100, what: 'files' },
  fileBytes: { most: 100 * MEGABYTE, what: 'bytes' },
  unpackedBytes: { most: 100 * MEGABYTE, what: 'bytes when unpacked' },
  workbookParts: { most: 2000, what: 'parts' },
  rows: { most: 200_000, what: 'rows' },
  columns: { most: 500, what: 'columns' },
  nesting: { most: 64, what: 'levels of nesting' },
  entities: { most: 1_000_000, what: 'entities' },
  layers: { most: 10_000, what: 'layers' },
  vertices: { most: 1_000_000, what: 'points along lines' },
  comparisons: { most: 50_000_000, what: 'pairs of lines close enough to be tested for a junction' },
  junctions: { most: 500_000, what: 'ends and crossings' },
} as const;

export type Limit = keyof typeof LIMITS;

export function checkLimit(limit: Limit, count: number, place?: string): void {
  const { most, what } = LIMITS[limit];
  if (count <= most) return;
  const amount = what.startsWith('bytes')
    ? what.replace('bytes', `${most / MEGABYTE} MB`)
    : `${most.toLocaleString('en')} ${what}`;
  const message = `This is past the limit of ${amount}. Leave out what is not part of the scenario.`;
  throw new InputError([{ code: 'TOO_LARGE', message, path: [], place }]);
}
