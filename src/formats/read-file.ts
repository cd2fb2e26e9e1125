// Tells the format of a file from its content, as names are often wrong, and hands it to that format's reader.
import type { GeoReference } from '../model/scenario';
import { geoReferenceShape } from '../model/scenario-shape';
import { checkShape, isRecord } from '../model/shape';
import { LISTS, type Draft, type Fields, type Source } from './draft';
import { asTextDxf, isBinaryDxf } from './dxf/binary';
import { readDxf } from './dxf/read-dxf';
import { refusal } from './findings';
import { readGeoJson } from './geojson/read-geojson';
import { isGeoJson } from './geojson/shapes';
import { JsonFile } from './json';
import { isLif, readLif } from './layouts/read-lif';
import { readOpenTcs } from './layouts/read-opentcs';
import { checkLimit } from './limits';
import { readCsv } from './tables/read-csv';
import { readWorkbook } from './tables/read-workbook';
import { decodeText } from './text';

export type FileContent =
  | { kind: 'network' | 'tables'; drafts: Draft[] }
  | { kind: 'scenario'; drafts: Draft[]; json: JsonFile }
  // Degrees can be turned into metres only once the other files have said where the origin is.
  | { kind: 'geojson'; read: (known?: GeoReference) => Draft };

const WORKBOOK = /^(?:PK\cC\cD|\xd0\xcf\cQ\xe0)/;
const UNREADABLE: [RegExp, string][] = [
  [/^AC10\d\d\0/, 'This is a DWG drawing. Save it as DXF.'],
  [/^%PDF/, 'This is a PDF. Export the drawing as DXF, or the tables as a workbook.'],
];
const DXF = /^\s*(?:999[ \t]*[\r\n]+[^\r\n]*[\r\n]\s*)*0[ \t]*[\r\n]\s*SECTION/i;
const JSON_START = /^\s*(?:\{|\[\s*[[{"\]]|\/[/*][^]*?[\r\n]\s*\{)/;

export function readFileContent(content: Uint8Array, source: Source): FileContent {
  const { fileName } = source;
  checkLimit('fileBytes', content.length, fileName);
  const start = String.fromCharCode(...content.subarray(0, 32));
  if (WORKBOOK.test(start)) return { kind: 'tables', drafts: readWorkbook(content, source) };
  const unreadable = UNREADABLE.find(([pattern]) => pattern.test(start));
  if (unreadable) throw refusal('UNKNOWN_FORMAT', unreadable[1], fileName);

  const text = decodeText(isBinaryDxf(start) ? asTextDxf(content, fileName) : content, source);
  const head = text.trimStart().slice(0, 10_000);
  if (JSON_START.test(head) || /\.(?:geo)?json$/i.test(fileName))
    return jsonContent(new JsonFile(text, fileName), source);
  if (head === '') throw refusal('UNKNOWN_FORMAT', 'The file is empty.', fileName);
  if (/^<[?!\p{L}]/u.test(head)) return { kind: 'network', drafts: [readOpenTcs(text, source)] };
  if (DXF.test(head) || /\.dxf$/i.test(fileName)) return { kind: 'network', drafts: [readDxf(text, source)] };
  return { kind: 'tables', drafts: [readCsv(text, source)] };
}

function jsonContent(json: JsonFile, source: Source): FileContent {
  const { document } = json;
  if (isGeoJson(document))
    return {
      kind: 'geojson',
      read: (known) => readGeoJson(document, source, known ?? geoReferenceIn(document)),
    };
  if (isLif(document)) return { kind: 'network', drafts: [readLif(json, source)] };
  if (isRecord(document)) return { kind: 'scenario', json, drafts: [scenarioDraft(json, document)] };
  throw refusal('INVALID_VALUE', 'The document must be an object.', json.locate([]).place);
}

export function geoReferenceIn({ geoReference }: Fields): GeoReference | undefined {
  return checkShape(geoReferenceShape, geoReference).value;
}

/** A list of the wrong shape stays among the settings, where the model finds it and says what is wrong. */
function scenarioDraft(json: JsonFile, document: Fields): Draft {
  const settings = { ...document };
  const draft: Draft = { settings: [{ fields: settings, placeOf: (path) => json.locate(path).place }] };
  for (const list of LISTS) {
    const entries = document[list];
    if (entries == null) delete settings[list];
    if (!Array.isArray(entries) || !entries.every(isRecord)) continue;
    draft[list] = entries.map((fields, at) => ({
      fields,
      placeOf: (path) => json.locate([list, at, ...path]).place,
    }));
    delete settings[list];
  }
  return draft;
}
