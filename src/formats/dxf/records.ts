// A DXF file is pairs of lines, a group code and a value, and code 0 starts a record. The parsers on npm that were
// tried can loop for ever on a damaged file and give no line numbers, so the pairs are read here.
import { quoted, refusal } from '../findings';
import { checkLimit } from '../limits';

export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** The VERTEX records of a POLYLINE, or the ATTRIB records of an INSERT. */
  readonly children: DxfRecord[] = [];

  constructor(
    readonly type: string,
    private readonly fileName: string,
    private readonly line: number,
  ) {}

  get place(): string {
    return `${this.fileName}, line ${this.line}`;
  }

  text(code: number): string | undefined {
    return this.values[this.codes.indexOf(code)]?.trim();
  }

  number(code: number, fallback = 0): number {
    const at = this.codes.indexOf(code);
    return at < 0 ? fallback : this.numberAt(at);
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((other, at) => (other === code ? this.numberAt(at) : []));
  }

  numberAt(at: number): number {
    // Some exporters write the decimal comma of their computer.
    const text = this.values[at].trim();
    const value = text === '' ? NaN : Number(text.replace(',', '.'));
    if (Math.abs(value) < 1e15) return value;
    throw refusal(
      'INVALID_DXF',
      `${quoted(text)} is not a usable number.`,
      `${this.fileName}, line ${this.line + 2 * at + 2}`,
    );
  }

  hasFlag(bits: number): boolean {
    return (this.number(70) & bits) !== 0;
  }
}

export interface DxfSections {
  header?: DxfRecord;
  layers: DxfRecord[];
  entities: DxfRecord[];
}

export function readSections(text: string, fileName: string): DxfSections {
  const sections: DxfSections = { layers: [], entities: [] };
  let section: string | undefined;
  for (const record of readRecords(text, fileName)) {
    if (record.type === 'SECTION') section = record.text(2)?.toUpperCase();
    if (record.type === 'ENDSEC') section = undefined;
    else if (section === 'HEADER') sections.header ??= record;
    else if (record.type === 'LAYER') sections.layers.push(record);
    else if (section !== 'ENTITIES' || record.type === 'SECTION' || record.type === 'SEQEND') continue;
    else if (record.type === 'VERTEX' || record.type === 'ATTRIB')
      sections.entities.at(-1)?.children.push(record);
    else sections.entities.push(record);
  }
  if (section !== undefined)
    throw refusal('INVALID_DXF', 'The drawing is cut short. Export it again.', fileName);
  return sections;
}

function* readRecords(text: string, fileName: string): Iterable<DxfRecord> {
  const start = text.search(/\S/);
  const pair = /([^\r\n]*)(?:\r*\n|\r)([^\r\n]*)(?:\r*\n|\r|$)/y;
  pair.lastIndex = start;
  let line = text.slice(0, start).split('\n').length;
  let record: DxfRecord | undefined;
  let count = 0;
  for (let match = pair.exec(text); match; match = pair.exec(text), line += 2) {
    const [, code, value] = match;
    if (!/^\s*-?\d+\s*$/.test(code)) {
      if (text.slice(match.index).trim() === '') break;
      const message = `A group code should stand here, not ${quoted(code)}. The drawing is damaged: export it again.`;
      throw refusal('INVALID_DXF', message, `${fileName}, line ${line}`);
    }
    if (Number(code) !== 0) {
      record?.codes.push(Number(code));
      record?.values.push(value);
      continue;
    }
    if (record) yield record;
    checkLimit('entities', ++count, fileName);
    record = new DxfRecord(value.trim().toUpperCase(), fileName, line + 1);
    if (record.type === 'EOF') return;
  }
  if (record) yield record;
}
