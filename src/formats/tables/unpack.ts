import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { checkLimit } from '../limits';

// Deflate swells at most a thousandfold, so the limit is seen to be passed within some 16 MB.
const CHUNK_BYTES = 16_384;
const PICTURES = /(?:^|\/)(?:media|Pictures|Thumbnails|embeddings)\//;

/**
 * The same archive, uncompressed and without its pictures. The sizes that a zip file states can be false, so the
 * bytes are counted as they come, and the workbook's parser sees only those.
 */
export function unpackWithinLimits(content: Uint8Array, fileName: string): Uint8Array {
  const parts = new Map<string, Uint8Array[]>();
  let [bytes, count] = [0, 0];
  let failure: Error | undefined;
  const archive = new Unzip((part) => {
    count++;
    if (PICTURES.test(part.name) || part.name.endsWith('/')) return;
    const chunks: Uint8Array[] = [];
    parts.set(part.name, chunks);
    part.ondata = (error, chunk) => {
      if (error) failure = error;
      else bytes += chunks[chunks.push(chunk) - 1].length;
    };
    part.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < content.length; at += CHUNK_BYTES) {
    archive.push(content.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= content.length);
    if (failure) throw failure;
    checkLimit('unpackedBytes', bytes, fileName);
    checkLimit('workbookParts', count, fileName);
  }
  const whole = [...parts].map(([name, chunks]) => [name, Buffer.concat(chunks)] as const);
  return zipSync(Object.fromEntries(whole), { level: 0 });
}
