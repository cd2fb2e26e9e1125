import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../scripts/chromium.cjs';
import { oidcSettings } from '../../src/cli/server/oidc-settings';
import { sql } from '../support/database';
import { startServerProcess } from '../support/server-process';

let provider: ChildProcess, browser: Browser, server;
const CLIENT = { ADIT_OIDC_CLIENT_ID: 'adit', ADIT_OIDC_CLIENT_SECRET: 'a-secret' };

beforeAll(async () => {
  provider = fork(join(__dirname, '../support/oidc-provider.mjs'), { silent: true, execArgv: [] });
  const [issuer] = await once(provider, 'message');
  const env = {
    ...CLIENT,
    ADIT_OIDC_ISSUER: issuer,
    ADIT_OIDC_ROLE_CLAIM: 'access.groups',
    ADIT_OIDC_CONTROLLER: 'dispatchers',
  };
  [server, browser] = await Promise.all([startServerProcess({ env }), launchChromium()]);
  provider.send(server.url);
  await once(provider, 'message');
});
afterAll(async () => {
  provider.kill();
  await browser.close();
});

async function atProvider() {
  const page = await (await browser.newContext()).newPage();
  await page.goto(server.url);
  await page.getByRole('link', { name: /^Sign in with/ }).click();
  await page.locator('[name=name]').waitFor();
  return page;
}

async function logIn(page, name) {
  await page.locator('[name=name]').fill(name);
  await page.keyboard.press('Enter');
}

test('a person signs in with the highest role that the claim gives, under a key that expires', async () => {
  const page = await atProvider();
  await logIn(page, 'control adit-viewer dispatchers');
  await page.getByRole('button', { name: 'Sign out (control@example.com)' }).waitFor();
  const key = await page.evaluate('localStorage.getItem("adit.key")');
  const { caller } = await server.withKey(key).query('{ caller { role expiresAt } }');
  expect(caller.role).toBe('CONTROLLER');
  expect((Date.parse(caller.expiresAt) - Date.now()) / 3_600_000).toBeCloseTo(16, 0);
});

test('a sign-in removes the keys of sign-ins that expired long ago, and no others', async () => {
  const signIn = async (name) => {
    const page = await atProvider();
    await logIn(page, `${name} dispatchers`);
    await page.getByRole('button', { name: /^Sign out/ }).waitFor();
  };
  const expire = (name, days) =>
    sql(
      server.databaseUrl,
      `UPDATE api_keys SET expires_at = now() - interval '${days} days' WHERE name = '${name}'`,
    );
  await signIn('old');
  await signIn('recent');
  await server.withRole('VIEWER');
  await Promise.all([expire('old@example.com', 8), expire('recent@example.com', 6), expire('VIEWER', 8)]);
  await signIn('new');
  const names = (await server.query('{ keys { nodes { name } } }')).keys.nodes.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['new@example.com', 'VIEWER', 'recent@example.com']));
  expect(names).not.toContain('old@example.com');
});

test('one with no role gets no key, and that is recorded', async () => {
  const page = await atProvider();
  await logIn(page, 'guest administrator');
  await page.getByText('guest@example.com has no role in Adit').waitFor();
  const { keys, auditLog } = await server.query(
    '{ keys { nodes { name } } auditLog(first: 1) { nodes { keyName action outcome } } }',
  );
  expect(keys.nodes).not.toContainEqual({ name: 'guest@example.com' });
  expect(auditLog.nodes).toEqual([{ keyName: 'guest@example.com', action: 'signIn', outcome: 'FORBIDDEN' }]);
});

test('a sign-in that this browser no longer remembers is refused', async () => {
  const page = await atProvider();
  await page.context().clearCookies({ name: 'adit-sign-in' });
  await logIn(page, 'slow dispatchers');
  await page.getByText('did not begin in this browser').waitFor();
});

test.each([
  [{ ADIT_OIDC_ISSUER: 'https://id.example.com' }, 'go together'],
  [{ ...CLIENT, ADIT_OIDC_ISSUER: 'http://id.example.com' }, 'must start with https'],
  [{ ...CLIENT, ADIT_OIDC_ISSUER: 'https://id.example.com', ADIT_OIDC_HOURS: '0' }, 'ADIT_OIDC_HOURS'],
])('the settings %j are refused', (env, cause) => expect(() => oidcSettings(env)).toThrow(cause));
