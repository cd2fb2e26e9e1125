// The one place where the bytes of a file become text.
import { isUtf8 } from 'node:buffer';
import { decode, encodingExists } from 'iconv-lite';
import type { Source } from './draft';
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
  const encoding = unicodeForm(bytes) ?? source.settings.encoding ?? declaredEncoding(bytes);
  // Old programs end a file with Ctrl-Z, and one that is saved twice can have two marks.
  const text = decode(bytes, encoding ?? likelierCodePage(bytes, source)).replace(/^\uFEFF+|\cZ\s*$/g, '');
  if (text.includes('\0'))
    throw refusal('UNKNOWN_FORMAT', 'This is not a text file, a workbook or a DXF drawing.', source.fileName);
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0) {
    const line = text.slice(0, damage).split(/\r\n?|\n/).length;
    const message = 'A character here could not be read. Save the file as UTF-8, or name its encoding.';
    source.findings.warn('ENCODING', message, `${source.fileName}, line ${line}`);
  }
  return text;
}

function unicodeForm(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // With no mark, UTF-16 shows by the zero that goes with each digit, comma and line end.
  const zeros = [0, 0];
  bytes.subarray(0, 2000).forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[1] > 4 * zeros[0]) return 'utf-16le';
  if (zeros[0] > 4 * zeros[1]) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** XML names its encoding, and an older DXF its code page. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 2000);
  const codePage = /\$DWGCODEPAGE\s+3\s+ANSI_(\d+)/i.exec(start)?.[1];
  const name = codePage ? `cp${codePage}` : /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1];
  return name && !/^utf/i.test(name) && encodingExists(name) ? name : undefined;
}

// General detectors need far more text than the few names in a table, so the two readings are compared directly.
const ODD_IN_WESTERN_TEXT =
  /[\uFFFD¡-¦¨-¬®¯±´¶-¹»-¿×÷ÐÞðþ]|\p{Ll}[À-Þ]|\P{ASCII}{3}|(?<![A-Za-z])\P{ASCII}{2}(?![A-Za-z])/gu;
const ODD_IN_CHINESE_TEXT = /\p{Co}|(?<=[A-Za-z])\p{sc=Han}(?=[A-Za-z])|\p{sc=Han}(?=[a-z])/gu;
const SAMPLE_CHARACTERS = 1_000_000;

function likelierCodePage(bytes: Buffer, { fileName, findings }: Source): string {
  const chinese = decode(bytes, 'gb18030');
  const chineseFits = !chinese.includes('\uFFFD');
  const western = decode(bytes, 'windows-1252');
  const isChinese =
    chineseFits &&
    count(chinese, ODD_IN_CHINESE_TEXT) + rareChinesePairs(bytes) < count(western, ODD_IN_WESTERN_TEXT);
  const text = isChinese ? chinese : western;
  const first = text.search(/\P{ASCII}/u);
  const around = text.slice(Math.max(0, first - 12), first + 12);
  const example = /[\p{L}\d ]*\P{ASCII}[\p{L}\d ]*/u.exec(around)?.[0].trim();
  const [taken, other] = isChinese ? ['GB18030', 'Windows-1252'] : ['Windows-1252', 'GB18030'];
  const message = `The file does not say its encoding. It was read as ${taken}${chineseFits ? `, which is likelier than ${other}` : ''}, and gives "${example}". If that is wrong, name the encoding or save the file as UTF-8.`;
  findings.warn('ENCODING', message, fileName);
  return taken;
}

/** A letter with an accent and the plain letter after it make a character that Chinese hardly uses. */
function rareChinesePairs(bytes: Buffer): number {
  const pairs = bytes.toString('latin1', 0, SAMPLE_CHARACTERS).match(/[\x81-\xfe][^]/g) ?? [];
  return pairs.filter((pair) => pair[1] >= '@' && pair[1] <= '~').length;
}

function count(text: string, pattern: RegExp): number {
  return text.slice(0, SAMPLE_CHARACTERS).match(pattern)?.length ?? 0;
}
