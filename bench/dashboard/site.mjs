// A server with the examples on a data folder of its own, and a browser signed in to it.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../../scripts/chromium.cjs';

export const root = join(import.meta.dirname, '../..');
export const outFolder = join(root, 'bench/out/dashboard');
export const exampleText = (name) => readFileSync(join(root, 'examples', `${name}.json`), 'utf8');

export async function withSite(work) {
  mkdirSync(outFolder, { recursive: true });
  const dataDir = mkdtempSync(join(tmpdir(), 'adit-bench-'));
  const key = randomUUID();
  const server = spawn(
    process.execPath,
    [join(root, 'dist/cli/main.js'), 'serve', '--port', '0', '--data-dir', dataDir],
    {
      env: { ...process.env, ADIT_ADMIN_KEY: key, DATABASE_URL: undefined, ADIT_LOG_LEVEL: 'error' },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const exited = once(server, 'exit');
  let browser;
  try {
    const url = await addressOf(server);
    browser = await launchChromium();
    await work(clientOf(url, key, browser));
  } finally {
    await browser?.close();
    server.kill();
    await exited;
    rmSync(dataDir, { recursive: true, force: true });
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.on('exit', () => reject(new Error('The server did not start.')));
    server.stdout.on('data', (text) => {
      const match = /ready at (\S+)\n/.exec((printed += text));
      if (match) resolve(match[1]);
    });
  });
}

export async function until(what, attempt, timeoutSeconds = 300) {
  for (const deadline = Date.now() + timeoutSeconds * 1000; Date.now() < deadline; await sleep(250)) {
    const result = await attempt();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

function clientOf(url, key, browser) {
  async function query(text, variables) {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${key}` },
      body: JSON.stringify({ query: text, variables }),
    });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return data;
  }

  async function mutate(name, input, selection = '') {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
    const text = `mutation ($input: ${type}) { ${name}(input: $input) { ${selection} userErrors { message } } }`;
    const payload = (await query(text, { input }))[name];
    if (payload.userErrors.length > 0) throw new Error(payload.userErrors[0].message);
    return payload;
  }

  /** Plans an example for so many moves, which gives one result on any machine. Returns its scenario and its front. */
  async function plan(example, iterations) {
    const { name } = JSON.parse(exampleText(example));
    const { scenarios } = await query('{ scenarios { nodes { id name network { id } } } }');
    const scenario = scenarios.nodes.find((one) => one.name === name);
    const { run } = await mutate('startRun', { scenarioId: scenario.id, iterations }, 'run { id }');
    const { front } = await until('a plan', async () => {
      const state = (await query(`{ run(id: "${run.id}") { finishedAt front { id } } }`)).run;
      return state.finishedAt && state;
    });
    return { scenario, front };
  }

  async function open(path, options) {
    const page = await browser.newPage({
      viewport: { width: 1920, height: 1080 },
      colorScheme: 'dark',
      ...options,
    });
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => console.error(error));
    await page.goto(`${url}${path}#key=${key}`);
    return page;
  }

  const shift = async (id, selection) => (await query(`{ shift(id: "${id}") { ${selection} } }`)).shift;
  async function browserCpuSeconds() {
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    await session.detach();
    return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  }
  return { browserCpuSeconds, query, mutate, plan, open, shift, browserVersion: browser.version() };
}
