// The one place where the bytes of a file become text.
import { isUtf8 } from 'node:buffer';
import { decode, encodingExists } from 'iconv-lite';
import type { Source } from './draft';
import { guessEncoding } from './encodings';
import { refusal } from './findings';

const BYTE_ORDER_MARKS: [string, string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export function decodeText(content: Uint8Array, source: Source): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const encoding = markedEncoding(bytes) ?? namedEncoding(bytes, source);
  // Old programs end a file with Ctrl-Z, and one that is saved twice can have two marks.
  const text = (encoding ? decode(bytes, encoding) : guessedText(bytes, source)).replace(
    /^\uFEFF+|\cZ\s*$/g,
    '',
  );
  const placeOf = (at: number): string =>
    `${source.fileName}, line ${text.slice(0, at).split(/\r\n?|\n/).length}`;
  if (text.includes('\0')) {
    const message =
      'A zero byte stands here, so this is no text file. Give CSV, a workbook, DXF, JSON or XML.';
    throw refusal('UNKNOWN_FORMAT', message, placeOf(text.indexOf('\0')));
  }
  if (text.includes('\uFFFD')) {
    const message = 'A character here could not be read. Save the file as UTF-8, or name its encoding.';
    source.findings.warn('ENCODING', message, placeOf(text.indexOf('\uFFFD')));
  }
  return text;
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // With no mark, UTF-16 shows by the zero that goes with each digit, comma and line end.
  const zeros = [1, 1];
  bytes.subarray(0, 2000).forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[1] > 4 * zeros[0]) return 'utf-16le';
  return zeros[0] > 4 * zeros[1] ? 'utf-16be' : undefined;
}

/** By the user, by an XML declaration or by a DXF header. Valid UTF-8 outweighs them: it comes with other files. */
function namedEncoding(bytes: Buffer, { settings }: Source): string | undefined {
  const start = bytes.toString('latin1', 0, 2000);
  const codePage = /\$DWGCODEPAGE\s+3\s+ANSI_(\d+)/i.exec(start)?.[1];
  const declared = codePage
    ? `cp${codePage}`
    : /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  const name = settings.encoding ?? declared;
  const isUnicodeAsked = /^utf-?8$/i.test(name ?? '');
  return name && encodingExists(name) && (isUnicodeAsked || !isUtf8(bytes)) ? name : undefined;
}

function guessedText(bytes: Buffer, { fileName, findings }: Source): string {
  const guess = guessEncoding(bytes);
  if (!guess) return bytes.toString('utf8');
  const { text, encoding, rival } = guess;
  const first = text.search(/\P{ASCII}/u);
  const example = /[\p{L}\d ]*\P{ASCII}[\p{L}\d ]*/u
    .exec(text.slice(Math.max(0, first - 12), first + 12))?.[0]
    .trim();
  const message = `The file does not say its encoding. It was read as ${encoding}${rival ? `, which is likelier than ${rival}` : ''}, and gives "${example}". If that is wrong, name the encoding or save the file as UTF-8.`;
  findings.warn('ENCODING', message, fileName);
  return text;
}
