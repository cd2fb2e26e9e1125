// Tells the encoding of a file that names none. General detectors need far more text than the few names in a table,
// so the likely readings are compared directly, by how much in each is odd.
import { isUtf8 } from 'node:buffer';
import { decode } from 'iconv-lite';

export interface Guess {
  text: string;
  encoding: string;
  /** Another encoding that fits the bytes. */
  rival?: string;
}

const ODD_IN_WESTERN_TEXT =
  /[\uFFFD¡-¦¨-¬®¯±´¶-¹»-¿×÷ÐÞðþ]|\p{Ll}[À-Þ]|\P{ASCII}{3}|(?<![A-Za-z])\P{ASCII}{2}(?![A-Za-z])/gu;
const ODD_IN_CHINESE_TEXT = /\p{Co}|(?<=[A-Za-z])\p{sc=Han}(?=[A-Za-z])|\p{sc=Han}(?=[a-z])/gu;
/** Phonetic signs, Armenian and the like, which a Chinese character can be by chance. */
const ODD_IN_UTF8 = /(?<![a-z])[\u0180-\u0217\u0250-\u02ff\u0460-\u05cf\u0700-\u07ff](?![a-z])/;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const SAMPLE_CHARACTERS = 1_000_000;

/** Nothing where the bytes are plainly UTF-8. */
export function guessEncoding(bytes: Buffer): Guess | undefined {
  if (isUtf8(bytes))
    return isUtf8ByChance(bytes)
      ? { text: decode(bytes, 'gb18030'), encoding: 'GB18030', rival: 'UTF-8' }
      : undefined;
  const raw = bytes.toString('latin1');
  const sample = raw.slice(0, SAMPLE_CHARACTERS);
  const strayBytes = count(sample.replace(UTF8_SEQUENCE, ''), /[\x80-\xff]/g);
  if (count(sample, UTF8_SEQUENCE) > 2 * strayBytes) {
    const mend = (run: string): string =>
      decode(Buffer.from(run, 'latin1'), run.length > 1 ? 'utf-8' : 'cp1252');
    const text = raw.replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, 'g'), mend);
    return { text, encoding: 'UTF-8 with stray letters in Windows-1252' };
  }

  const [chinese, western] = [decode(bytes, 'gb18030'), decode(bytes, 'cp1252')];
  if (chinese.includes('\uFFFD')) return { text: western, encoding: 'Windows-1252' };
  // A letter with an accent and the plain letter after it make a character that Chinese hardly uses.
  const rarePairs = (sample.match(/[\x81-\xfe][^]/g) ?? []).filter((pair) => /[@-~]/.test(pair)).length;
  return count(chinese, ODD_IN_CHINESE_TEXT) + rarePairs < count(western, ODD_IN_WESTERN_TEXT)
    ? { text: chinese, encoding: 'GB18030', rival: 'Windows-1252' }
    : { text: western, encoding: 'Windows-1252', rival: 'GB18030' };
}

/** A quarter of the common Chinese characters are also valid UTF-8, so a file with very few of them may be. */
function isUtf8ByChance(bytes: Buffer): boolean {
  const sample = bytes.toString('utf8', 0, SAMPLE_CHARACTERS);
  if (!ODD_IN_UTF8.test(sample)) return false;
  const signs = new Set(sample.match(/\P{ASCII}/gu));
  return (
    signs.size <= 3 &&
    [...signs].every((sign) => /^[\xc2-\xd7][\xa1-\xbf]$/.test(Buffer.from(sign).toString('latin1')))
  );
}

function count(text: string, pattern: RegExp): number {
  return text.slice(0, SAMPLE_CHARACTERS).match(pattern)?.length ?? 0;
}
