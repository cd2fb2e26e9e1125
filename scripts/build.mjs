// Builds dist/, skipping each part whose inputs are unchanged.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, root, runPackage, step } from './steps.mjs';

await step(
  {
    title: 'Generating the database client',
    inputs: filesUnder('prisma').filter((file) => file.endsWith('.prisma')),
    stamp: 'src/store/generated/.stamp',
  },
  () => {
    // Prisma would download a schema engine that generating never runs. Naming any executable stops that.
    const offline = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
    runPackage('prisma/build/index.js', ['generate', '--schema', 'prisma', '--no-hints'], {
      env: { ...process.env, ...offline },
    });
  },
);

const serverSource = filesUnder('src').filter((file) => !file.startsWith('src/dashboard/'));

await step(
  { title: 'Compiling', inputs: [...serverSource, 'tsconfig.json'], stamp: 'dist/.build/compiled' },
  () => {
    // Types are checked by `npm run typecheck`; leaving that out makes a first start quicker.
    runPackage('typescript/bin/tsc', ['--noCheck', '--tsBuildInfoFile', 'dist/.build/emit.tsbuildinfo']);
    chmodSync(join(root, 'dist/cli/main.js'), 0o755);
  },
);

await import('./build-dashboard.mjs');
