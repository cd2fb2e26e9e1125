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

  /** Its groups from one subclass's marker up to the next, for a record whose subclasses use the same codes. */
  subclass(name: string): DxfRecord {
    const isMarker = (at: number): boolean => this.codes[at] === 100;
    const start = this.values.findIndex((value, at) => isMarker(at) && value.trim() === name) + 1;
    const part = new DxfRecord(this.type, this.fileName, this.line + 2 * start);
    for (let at = start; at < this.codes.length && !isMarker(at); at++) {
      part.codes.push(this.codes[at]);
      part.values.push(this.values[at]);
    }
    return part;
  }

  hasFlag(bits: number): boolean {
    return (this.number(70) & bits) !== 0;
  }
}

export interface DxfBlock {
  head: DxfRecord;
  entities: DxfRecord[];
}

export interface DxfSections {
  header?: DxfRecord;
  layers: DxfRecord[];
  entities: DxfRecord[];
  /** By their names, in lower case. */
  blocks: Map<string, DxfBlock>;
}

export function readSections(text: string, fileName: string): DxfSections {
  const sections: DxfSections = { layers: [], entities: [], blocks: new Map() };
  let section: string | undefined;
  let entities: DxfRecord[] | undefined;
  for (const record of readRecords(text, fileName)) {
    const { type } = record;
    if (type === 'SECTION' || type === 'ENDSEC') {
      section = type === 'SECTION' ? record.text(2)?.toUpperCase() : undefined;
      entities = section === 'ENTITIES' ? sections.entities : undefined;
      if (section === 'HEADER') sections.header ??= record;
    } else if (type === 'LAYER') sections.layers.push(record);
    else if (type === 'BLOCK')
      sections.blocks.set(record.text(2)?.toLowerCase() ?? '', { head: record, entities: (entities = []) });
    else if (type === 'VERTEX' || type === 'ATTRIB') entities?.at(-1)?.children.push(record);
    else if (type !== 'SEQEND' && type !== 'ENDBLK') entities?.push(record);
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
