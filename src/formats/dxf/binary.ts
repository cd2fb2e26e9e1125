// A binary DXF holds the same pairs as a text one, with numbers as bytes. It is turned into that text.
import { refusal } from '../findings';
import { checkLimit } from '../limits';

const SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';

type Kind = 'text' | 'chunk' | 'byte' | 'short' | 'int' | 'long' | 'double';

/** The last group code of each range, and what the range holds. */
const RANGES: [number, Kind][] = [
  [9, 'text'],
  [59, 'double'],
  [79, 'short'],
  [99, 'int'],
  [109, 'text'],
  [149, 'double'],
  [169, 'long'],
  [179, 'short'],
  [239, 'double'],
  [289, 'short'],
  [299, 'byte'],
  [309, 'text'],
  [319, 'chunk'],
  [369, 'text'],
  [389, 'short'],
  [399, 'text'],
  [409, 'short'],
  [419, 'text'],
  [429, 'int'],
  [439, 'text'],
  [459, 'int'],
  [469, 'double'],
  [1003, 'text'],
  [1004, 'chunk'],
  [1009, 'text'],
  [1059, 'double'],
  [1070, 'short'],
  [1071, 'int'],
];

export function isBinaryDxf(start: string): boolean {
  return start.startsWith(SENTINEL);
}

/** Its text keeps its bytes, as the header names their encoding. */
export function asTextDxf(content: Uint8Array, fileName: string): Uint8Array {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  // Up to release 12, a group code is one byte, and 255 leads in a longer one.
  const hasShortCodes = bytes[SENTINEL.length + 1] !== 0;
  let at = SENTINEL.length;
  const damaged = (): Error =>
    refusal(
      'INVALID_DXF',
      'The drawing is cut short or damaged. Export it again.',
      `${fileName}, byte ${at}`,
    );
  const take = (size: number): number => {
    if (size < 1 || at + size > bytes.length) throw damaged();
    return (at += size) - size;
  };
  const valueOf = (kind: Kind | undefined): string | number | bigint => {
    switch (kind) {
      case 'text':
        return bytes.toString('latin1', take(bytes.indexOf(0, at) + 1 - at), at - 1).replace(/[\r\n]/g, ' ');
      case 'chunk':
        take(1 + (bytes[at] ?? 0));
        return '';
      case 'byte':
        return bytes[take(1)];
      case 'short':
        return bytes.readInt16LE(take(2));
      case 'int':
        return bytes.readInt32LE(take(4));
      case 'long':
        return bytes.readBigInt64LE(take(8));
      case 'double':
        return bytes.readDoubleLE(take(8));
      case undefined:
        throw damaged();
    }
  };
  const chunks: Buffer[] = [];
  let [text, size] = ['', 0];
  for (let isAtEnd = false; !isAtEnd;) {
    const small = hasShortCodes ? bytes[take(1)] : 255;
    const code = small < 255 ? small : bytes.readUInt16LE(take(2));
    const value = valueOf(RANGES.find(([last]) => code <= last)?.[1]);
    text += `${code}\n${value}\n`;
    isAtEnd = at === bytes.length || (code === 0 && value === 'EOF');
    if (text.length < 65_536 && !isAtEnd) continue;
    checkLimit('unpackedBytes', (size += text.length), fileName);
    chunks.push(Buffer.from(text, 'latin1'));
    text = '';
  }
  return Buffer.concat(chunks);
}
