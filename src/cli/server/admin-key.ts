import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newSecret } from '../../services/access/keys';
import { prepareDataFolder } from '../../store/data-folder';

export function adminKeyFile(dataDir: string): string {
  return join(dataDir, 'admin-key');
}

/** The administrator's key in the data folder, which is made if there is none. */
export function keptAdminKey(dataDir: string): string {
  const file = adminKeyFile(dataDir);
  const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (kept !== '') return kept;
  const key = newSecret();
  prepareDataFolder(dataDir);
  writeFileSync(file, `${key}\n`, { mode: 0o600, flush: true });
  return key;
}
