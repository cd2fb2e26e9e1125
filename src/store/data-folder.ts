import { accessSync, constants, mkdirSync } from 'node:fs';
import { InputError } from '../model/fault';

/** Makes the folder if it is missing. Only its owner may enter, as it holds secrets. */
export function prepareDataFolder(dataDir: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    accessSync(dataDir, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isFile = code === 'EEXIST' || code === 'ENOTDIR';
    const cause = isFile ? 'a file is in the way' : code === 'EACCES' ? 'permission is denied' : message;
    throw InputError.of('DATA_FOLDER', `Can't use the data folder ${dataDir}: ${cause}.`);
  }
}
