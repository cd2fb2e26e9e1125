import { Command } from 'commander';
import { addServeCommand } from '../../src/cli/serve';
import { DEFAULT_LIMITS, limitVariable, type Limits } from '../../src/services/limits';
import { readPage, runExamples } from '../support/doc-examples';
import { startTestServer } from '../support/server';

test.each([[['docs/api.md', 'docs/shifts.md', 'docs/reports.md']], [['docs/access.md']]])(
  'the examples of %j give what they show',
  async (pages) => {
    const server = await startTestServer();
    const names = {};
    for (const page of pages) await runExamples(page, server, names);
  },
);

const rows = readPage('docs/operations.md')
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  );

test('docs/operations.md has every limit with its default', () => {
  const stated = rows
    .filter(([name]) => name?.startsWith('ADIT_MAX_'))
    .map(([name, value]) => [name, Number(value.replaceAll(',', ''))]);
  const real = Object.entries(DEFAULT_LIMITS).map(([name, value]) => [
    limitVariable(name as keyof Limits),
    value,
  ]);
  expect(Object.fromEntries(stated)).toEqual(Object.fromEntries(real));
});

test('docs/operations.md has every flag of `adit serve` with its variable', () => {
  const program = new Command();
  addServeCommand(program);
  const stated = rows.filter(([flag]) => /^--[a-z]/.test(flag)).map(([flag, variable]) => [flag, variable]);
  const real = program.commands[0].options.map(({ long, envVar = '' }) => [long, envVar]);
  expect(Object.fromEntries(stated)).toEqual(Object.fromEntries(real));
});
