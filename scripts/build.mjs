// Builds dist/, skipping each part whose inputs are unchanged.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, root, runPackage, step } from './steps.mjs';

const serverSource = filesUnder('src').filter((file) => !file.startsWith('src/dashboard/'));

await step(
  { title: 'Compiling', inputs: [...serverSource, 'tsconfig.json'], stamp: 'dist/.build/compiled' },
  () => {
    // Types are checked by `npm run typecheck`; leaving that out makes a first start quicker.
    runPackage('typescript/bin/tsc', ['--noCheck', '--tsBuildInfoFile', 'dist/.build/emit.tsbuildinfo']);
    chmodSync(join(root, 'dist/cli/main.js'), 0o755);
  },
);
