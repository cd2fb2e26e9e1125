// Finds the Postgres programs, and who they run as.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { packagedFolder, reachablePackagedFolder } from './packaged-binaries';

export interface Binaries {
  folder: string;
  /** Set where Adit runs as root, which Postgres refuses to. */
  user?: { uid: number; gid: number };
}

/** A data folder opens only with the major version that made it. */
export const POSTGRES_MAJOR = '18';
const INITDB = process.platform === 'win32' ? 'initdb.exe' : 'initdb';
const DEBIAN_FOLDER = `/usr/lib/postgresql/${POSTGRES_MAJOR}/bin`;

/** An installed Postgres gets its system's security fixes, so it comes before the copy in the npm package. */
export function findBinaries(searchPath: string = process.env.PATH ?? ''): Binaries {
  const user = process.getuid?.() === 0 ? nobody() : undefined;
  const installed = [...searchPath.split(delimiter).filter(isAbsolute), DEBIAN_FOLDER].find(
    (folder) => existsSync(join(folder, INITDB)) && majorVersionOf({ folder, user }) === POSTGRES_MAJOR,
  );
  if (installed) return { folder: installed, user };

  const folder = packagedFolder();
  return { folder: !user || majorVersionOf({ folder, user }) ? folder : reachablePackagedFolder(), user };
}

function nobody(): Binaries['user'] {
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })) | 0;
  return { uid: id('-u'), gid: id('-g') };
}

/** Undefined where the user can't run the program. */
function majorVersionOf({ folder, user }: Binaries): string | undefined {
  const { stdout } = spawnSync(join(folder, 'postgres'), ['--version'], {
    ...user,
    cwd: '/',
    encoding: 'utf8',
  });
  return /\(PostgreSQL\) (\d+)/.exec(stdout ?? '')?.[1];
}
