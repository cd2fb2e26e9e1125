// npm runs this after an install in the checkout, before packing, and in its own clone of a git URL.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './steps.mjs';

const hasBuildTools = existsSync(join(root, 'node_modules/vite'));
// npm sets NODE_ENV for `--omit=dev`. Such an install is for a dist/ that was built elsewhere.
const omitsDev = process.env.NODE_ENV === 'production' && ['ci', 'install'].includes(process.env.npm_command);

if (hasBuildTools) await import('./build.mjs');
else if (!omitsDev) await import('./set-up.mjs');
