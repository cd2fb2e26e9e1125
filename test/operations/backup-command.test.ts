import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { scratchFolder } from '../support/cli';
import { createDatabase } from '../support/database';
import { spawnAdit, startServerProcess } from '../support/server-process';
import { smallSiteDocument } from '../support/small-site';
import { contentsOf } from '../support/backup';

const scratch = scratchFolder();

async function adit(args, env = {}) {
  const { exited, output } = spawnAdit(args, env);
  return { status: await exited, ...output };
}

const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });

test('data moves between the embedded Postgres, running or stopped, and an outside one', async () => {
  const dataDir = scratch.path('data');
  const embedded = ['--data-dir', dataDir];
  const [running, outside, stopped] = ['running', 'outside', 'stopped'].map((name) =>
    scratch.path(`${name}.backup`),
  );
  const server = await startServerProcess({ dataDir });
  await server.importScenario(smallSiteDocument({ name: 'Before' }));
  expect(await adit(['backup', running, ...embedded])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Wrote \d+ rows/),
  });
  expect(statSync(running).mode & 0o077).toBe(0);
  await server.importScenario(smallSiteDocument({ name: 'After' }));
  expect(await adit(['restore', running, '--replace', ...embedded])).toMatchObject(
    refusal('Another Adit is using'),
  );
  await server.kill('SIGTERM');

  const [first, second] = [await createDatabase({ empty: true }), await createDatabase()];
  expect(await adit(['restore', running], { DATABASE_URL: first })).toMatchObject({ status: 0 });
  expect(await adit(['backup', outside], { DATABASE_URL: first })).toMatchObject({ status: 0 });
  expect(await adit(['restore', outside, '--replace', ...embedded])).toMatchObject({ status: 0 });
  expect(await adit(['backup', stopped, ...embedded])).toMatchObject({ status: 0 });
  const { stdout } = await adit(['restore', stopped, '--json'], { DATABASE_URL: second });
  expect(JSON.parse(stdout)).toEqual({
    release: expect.any(String),
    takenAt: expect.any(String),
    rows: expect.any(Number),
  });

  const contents = await contentsOf(second);
  expect(contents).toEqual(await contentsOf(first));
  expect(contents.filter((line) => line.startsWith('scenarios ('))).toEqual([
    expect.stringContaining('Before'),
  ]);
}, 300_000);

test('a command that is refused leaves nothing behind', async () => {
  const kept = scratch.write('kept.backup', 'the good copy');
  const fresh = scratch.path('fresh.backup');
  const nowhere = ['--data-dir', scratch.path('nowhere')];
  const empty = { DATABASE_URL: await createDatabase({ empty: true }) };
  expect(await adit(['backup', kept], empty)).toMatchObject(refusal('it exists'));
  expect(await adit(['backup', fresh], empty)).toMatchObject(refusal('no Adit data in this database'));
  expect(await adit(['backup', fresh, ...nowhere])).toMatchObject(refusal('no Adit data in'));
  expect(await adit(['restore', kept, ...nowhere])).toMatchObject(refusal('not a backup'));
  expect(await adit(['restore', fresh, ...nowhere])).toMatchObject(refusal(`Can't read ${fresh}`));
  expect(readFileSync(kept, 'utf8')).toBe('the good copy');
  expect(readdirSync(scratch.path()).filter((name) => name.startsWith('fresh'))).toEqual([]);
  expect(existsSync(scratch.path('nowhere'))).toBe(false);
  expect(await contentsOf(empty.DATABASE_URL)).toEqual([]);
});
