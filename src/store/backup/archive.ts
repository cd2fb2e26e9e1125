// A backup's file: gzip, whose checksum and length show damage. Inside are a signature, the manifest as JSON, and
// each table's rows in the text form of COPY. Each of these ends with a zero byte, which none of them can hold.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { InputError } from '../../model/fault';

const SIGNATURE = 'Adit backup\n';
export const FORMAT_VERSION = 1;
const END_OF_SECTION = Buffer.of(0);

/** What every release, later ones too, starts its manifest with. */
const originShape = z.object({
  formatVersion: z.int(),
  release: z.string(),
  migrations: z.array(z.string()),
});

const manifestShape = originShape.extend({
  takenAt: z.iso.datetime(),
  /** In the order of their sections. */
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  /** The bounds go into a statement as they are, so they may hold only words and plain values. */
  partitions: z.array(
    z.object({ name: z.string(), parent: z.string(), bounds: z.string().regex(/^[\w (),:.+'-]+$/) }),
  ),
  sequences: z.array(z.object({ name: z.string(), lastValue: z.string() })),
});

export type Manifest = z.infer<typeof manifestShape>;
export type Table = Manifest['tables'][number];

/** The bytes of a backup, before gzip. */
export async function* archiveOf(
  manifest: Manifest,
  rowsOf: (table: Table) => AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  yield Buffer.from(`${SIGNATURE}\0${JSON.stringify(manifest)}\n\0`);
  for (const table of manifest.tables) {
    yield* rowsOf(table);
    yield END_OF_SECTION;
  }
}

/** Hands each table's rows to `take`, which must read them all. Only when it resolves is the file known to be whole. */
export async function readArchive(
  path: string,
  knownMigrations: string[],
  take: (table: Table, rows: AsyncIterable<Buffer>) => Promise<void>,
): Promise<Manifest> {
  const sections = new Sections(path);
  try {
    if (!(await sections.startsWithSignature())) throw notABackup(path);
    const manifest = await readManifest(path, sections, knownMigrations);
    for (const table of manifest.tables) await take(table, sections.next());
    await sections.expectEnd();
    return manifest;
  } finally {
    await sections.close();
  }
}

async function readManifest(path: string, sections: Sections, knownMigrations: string[]): Promise<Manifest> {
  const json = await text(sections.next());
  const parse = <Value>(shape: z.ZodType<Value>): Value => {
    try {
      return shape.parse(JSON.parse(json));
    } catch {
      throw damaged(path, "its list of tables can't be read");
    }
  };
  const { formatVersion, release, migrations } = parse(originShape);
  if (formatVersion > FORMAT_VERSION || migrations.some((name) => !knownMigrations.includes(name))) {
    // Damage can look like this too, and only the checksum at the end tells them apart.
    await sections.skipRest();
    const message = `${path} was made by a newer release of Adit (${release}). Nothing was changed. Restore it with that release, or a later one.`;
    throw InputError.of('NEWER_DATA', message);
  }
  return parse(manifestShape);
}

function notABackup(path: string): InputError {
  return InputError.of('BAD_BACKUP', `${path} is not a backup made by adit backup. Nothing was changed.`);
}

function damaged(path: string, cause: string): InputError {
  return InputError.of('BAD_BACKUP', `The backup ${path} is damaged: ${cause}. Nothing was changed.`);
}

class Sections {
  private readonly chunks: AsyncIterator<Buffer, undefined>;
  private unread: Buffer = Buffer.alloc(0);

  constructor(private readonly path: string) {
    // A failure reaches whoever reads the last stream.
    this.chunks = pipeline(createReadStream(path), createGunzip(), () => {})[Symbol.asyncIterator]();
  }

  async startsWithSignature(): Promise<boolean> {
    const expected = `${SIGNATURE}\0`;
    await this.fill();
    const start = this.unread.toString('utf8', 0, expected.length);
    this.unread = this.unread.subarray(expected.length);
    return start === expected;
  }

  async *next(): AsyncGenerator<Buffer> {
    while (await this.fill()) {
      const end = this.unread.indexOf(END_OF_SECTION);
      const piece = end < 0 ? this.unread : this.unread.subarray(0, end);
      this.unread = this.unread.subarray(piece.length + END_OF_SECTION.length);
      if (piece.length > 0) yield piece;
      if (end >= 0) return;
    }
    throw damaged(this.path, 'it is cut off');
  }

  async expectEnd(): Promise<void> {
    if (await this.fill()) throw damaged(this.path, 'it goes on after its last table');
  }

  async skipRest(): Promise<void> {
    while (await this.fill()) this.unread = Buffer.alloc(0);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Says whether there is more to read. */
  private async fill(): Promise<boolean> {
    if (this.unread.length > 0) return true;
    const { value } = await this.chunks.next().catch((error: NodeJS.ErrnoException) => {
      if (error.message === 'incorrect header check') throw notABackup(this.path);
      if (error.code === 'Z_BUF_ERROR') throw damaged(this.path, 'it is cut off');
      throw error.code?.startsWith('Z_')
        ? damaged(this.path, 'its bytes are not those that were written')
        : error;
    });
    if (value) this.unread = value;
    return value !== undefined;
  }
}
