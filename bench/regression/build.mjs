import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The library of a built checkout; by default, of this one. */
export function loadBuild(folder = fileURLToPath(new URL('../..', import.meta.url))) {
  return import(pathToFileURL(join(folder, 'dist/index.js')).href);
}
