import { createWriteStream, existsSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { InputError } from '../../model/fault';
import { counted } from '../../model/words';
import { backUp } from '../../store/backup/back-up';
import { checkBackup, restore } from '../../store/backup/restore';
import { joinEmbeddedPostgres, startEmbeddedPostgres } from '../../store/embedded/embedded-postgres';
import { fileError } from '../inputs';
import { checkWritable } from '../out-file';
import { printJson } from '../output';
import { requireData } from './core';
import type { BackupFlags, RestoreFlags } from './flags';
import { coreSettings, type CoreSettings } from './settings';

export async function backUpToFile(file: string, flags: BackupFlags): Promise<void> {
  const settings = coreSettings(flags, process.env);
  requireData(settings);
  await checkWritable(file, []);
  // Typing backup for restore must not cost the good copy.
  if (existsSync(file))
    throw InputError.of('FILE', `Can't write ${file}: it exists. A backup replaces no file.`);

  // It gets its name only once it is whole.
  const partial = `${file}.${process.pid}.partial`;
  try {
    const summary = await withPostgres(settings, joinEmbeddedPostgres, async (url) => {
      // Until the snapshot is ready nothing else listens for a failure.
      const output = createWriteStream(partial, { mode: 0o600, flush: true }).on('error', () => {});
      return backUp(url, output).catch(blameFile('write', file));
    });
    await rename(partial, file).catch(blameFile('write', file));
    if (flags.json) printJson(summary);
    else console.log(`Wrote ${counted(summary.rows, 'row')} to ${file}, as of ${summary.takenAt}.`);
  } finally {
    await rm(partial, { force: true });
  }
}

export async function restoreFromFile(file: string, flags: RestoreFlags): Promise<void> {
  const settings = coreSettings(flags, process.env);
  if (existsSync(file) && statSync(file).isFIFO())
    throw InputError.of(
      'FILE',
      `Can't read ${file}: a backup is read twice, so it must be a file and not a pipe.`,
    );
  const backup = await checkBackup(file).catch(blameFile('read', file));
  const summary = await withPostgres(settings, startEmbeddedPostgres, (url) => restore(url, backup, flags));
  if (flags.json) return printJson(summary);
  console.log(`Restored ${counted(summary.rows, 'row')}, as of ${summary.takenAt}.`);
  console.log('A shift that was active then goes on when a server starts, from where its vehicles were.');
}

async function withPostgres<Result>(
  { databaseUrl, dataDir }: CoreSettings,
  embedded: typeof startEmbeddedPostgres,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  if (databaseUrl !== undefined) return work(databaseUrl);
  const postgres = await embedded(dataDir);
  return work(postgres.url).finally(() => postgres.stop());
}

function blameFile(action: 'read' | 'write', file: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw error.syscall ? fileError(action, file, error) : error;
  };
}
