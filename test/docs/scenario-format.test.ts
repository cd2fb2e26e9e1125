import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adit, scratchFolder } from '../support/cli';
import { root } from '../support/examples';

const scratch = scratchFolder();
const page = readFileSync(join(root, 'docs/scenario-format.md'), 'utf8');
const block = (label) => page.match(new RegExp(`\`\`\`\\w+ ${label}\\n([^]*?)\`\`\``))![1];

test('the example prints what the page shows', async () => {
  const files = ['scenario', 'schedule'].map((name) => scratch.write(`${name}.json`, block(name)));
  expect(await adit('check', ...files)).toMatchObject({ status: 0, stdout: block('output') });
});
