import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { readFiles } from '../../src/formats/read-files';
import { describeFault } from '../../src/model/fault';

/** Reads files that are given by name, as text, bytes or JSON. */
export function read(files, options = {}) {
  const bytesOf = (content) =>
    content instanceof Uint8Array || Buffer.isBuffer(content)
      ? content
      : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  return readFiles(
    Object.entries(files).map(([name, content]) => ({ name, content: bytesOf(content) })),
    options,
  );
}

export function scenarioOf(files, options = {}) {
  const { scenario, faults } = read(files, options);
  if (!scenario) throw new Error(faults.map(describeFault).join('\n'));
  return scenario;
}

export const faultsOf = (files, options = {}) =>
  read(files, options).faults.map(({ place, message }) => `${place}: ${message}`);
export const warningsOf = (files, options = {}) =>
  read(files, options).warnings.map(({ message }) => message);

/** `A-B 100`, sorted. */
export const roadsOf = ({ segments }) =>
  segments.map(({ from, to, lengthMeters }) => `${from}-${to} ${lengthMeters}`).sort();

const pairs = (...items) =>
  items
    .flat(Infinity)
    .map((item) => `${item}\n`)
    .join('');
const at = ([x, y, z = 0]: number[], code = 10) => [code, x, code + 10, y, code + 20, z];

export const dxf = {
  file: (entities, { units = 6, header = [] as any[], layers = [] as any[], blocks = [] as any[] } = {}) =>
    pairs(
      0,
      'SECTION',
      2,
      'HEADER',
      header,
      9,
      '$INSUNITS',
      70,
      units,
      0,
      'ENDSEC',
      0,
      'SECTION',
      2,
      'TABLES',
      layers,
      0,
      'ENDSEC',
      0,
      'SECTION',
      blocks.length > 0 ? [2, 'BLOCKS', blocks, 0, 'ENDSEC', 0, 'SECTION'] : [],
      2,
      'ENTITIES',
      entities,
      0,
      'ENDSEC',
      0,
      'EOF',
    ),
  line: (from, to, layer = '0') => [0, 'LINE', 8, layer, at(from), at(to, 11)],
  /** Each corner is x, y and perhaps a bulge. */
  polyline: (corners, more: any[] = []) => [
    0,
    'LWPOLYLINE',
    8,
    '0',
    90,
    corners.length,
    more,
    corners.map(([x, y, bulge = 0], index) => [10, x, 20, y, 91, index, 42, bulge]),
  ],
  arc: (centre, radius, start, end, more: any[] = []) => [
    0,
    'ARC',
    8,
    '0',
    at(centre),
    40,
    radius,
    more,
    50,
    start,
    51,
    end,
  ],
  point: (place, layer = '0') => [0, 'POINT', 8, layer, at(place)],
  text: (place, text, layer = '0', type = 'TEXT') => [0, type, 8, layer, at(place), 40, 1, 1, text],
};

export const geoJson = (features, more = {}) => ({
  type: 'FeatureCollection',
  ...more,
  features: features.map(([type, coordinates, properties = null]) => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  })),
});

export const lengthsOf = (files, options = {}) =>
  scenarioOf(files, options)
    .segments.map(({ lengthMeters }) => lengthMeters)
    .sort((a, b) => a - b);

export const drawn = (entities, header = {}) => ({ 'a.dxf': dxf.file(entities, header) });

export function workbook(sheets, { bookType = 'xlsx', merges = [] as string[] } = {}) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries<any>(sheets)) {
    const sheet = { ...XLSX.utils.aoa_to_sheet(rows), '!merges': merges.map(XLSX.utils.decode_range) };
    XLSX.utils.book_append_sheet(book, sheet, name);
  }
  return { 'site.xlsx': XLSX.write(book, { type: 'buffer', bookType: bookType as XLSX.BookType }) };
}

export const formatted = (v, z) => ({ t: 'n', v, z });

export const inputFile = (name) => ({ [name]: readFileSync(join(__dirname, '../fixtures/inputs', name)) });
