import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adit } from '../support/cli';
import { root } from '../support/examples';

const block = (label, page = 'docs/planning.md') =>
  readFileSync(join(root, page), 'utf8').match(new RegExp(`\`\`\`\\w+ ${label}\\n([^]*?)\`\`\``))![1];

test('the command prints what the page shows', async () => {
  const [, ...args] = block('command').trim().split(' ');
  expect(await adit(...args)).toMatchObject({ status: 0, stdout: block('output') });
});

test('the README shows the same example', () => {
  expect(block('command', 'README.md')).toBe(`npx ${block('command')}`);
  expect(block('output', 'README.md')).toBe(block('output'));
});

test("the library's example prints what its comment says", () => {
  const printed = execFileSync(process.execPath, ['-e', block('library')], { cwd: root, encoding: 'utf8' });
  expect(block('library')).toContain(`// ${printed}`);
});
