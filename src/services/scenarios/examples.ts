import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageFile } from '../../store/package-files';
import type { Core } from '../core';
import { DEFAULT_LIMITS } from '../limits';
import { readScenario } from './read-scenario';
import { insertScenario } from './scenarios';

/** Schedules and disturbances, which lie beside the scenarios, have a second dot in their names. */
const SCENARIO_FILE = /^[^.]+\.json$/;

/** Loads the examples into a database that has never had them and has no network. */
export function loadExamplesOnce({ store }: Core): Promise<void> {
  return store.transaction(async (transaction) => {
    const { prisma } = transaction;
    const { count } = await prisma.milestone.createMany({ data: { name: 'examples' }, skipDuplicates: true });
    if (count === 0 || (await prisma.network.count()) > 0) return;
    const folder = packageFile('examples');
    for (const file of (await readdir(folder)).filter((name) => SCENARIO_FILE.test(name)).sort())
      await insertScenario(
        transaction,
        readScenario(DEFAULT_LIMITS, await readFile(join(folder, file), 'utf8')),
        { note: 'An example that comes with Adit.' },
      );
  });
}
