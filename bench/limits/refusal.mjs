// The server's CPU time for refusing 300,000 fixes, and for a query with 4,900 repeated fields. The client is another
// process, so that its work is not counted.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLog } from '../../dist/cli/server/log.js';
import { startServer } from '../../dist/cli/server/server.js';
import { serverSettings } from '../../dist/cli/server/settings.js';
import { graphql, percentile } from '../telemetry/client.mjs';

const ROUNDS = Number(process.argv[2] ?? 7);
const dataDir = mkdtempSync(join(tmpdir(), 'adit-refusal-'));
const settings = serverSettings({ dataDir, host: '127.0.0.1', port: 0, runs: 0, examples: false }, {});
const { url, adminKey, stop } = await startServer(settings, createLog({ ADIT_LOG_LEVEL: 'error' }));
const sender = fork(new URL('sender.mjs', import.meta.url));

async function measure(label, order) {
  const cpuMs = [];
  let answer;
  for (let round = 0; round < ROUNDS; round++) {
    const before = process.cpuUsage();
    sender.send({ url, ...order });
    [answer] = await once(sender, 'message');
    const { user, system } = process.cpuUsage(before);
    cpuMs.push((user + system) / 1000);
  }
  const [median, most] = [percentile(cpuMs, 0.5), Math.max(...cpuMs)].map(Math.round);
  console.log(`${label}, by ${order.way}: median ${median} ms, most ${most} ms. ${answer}`);
}

try {
  const mutation = 'mutation { createKey(input: { name: "Gateway", role: DEVICE }) { secret } }';
  const { secret } = await graphql({ url, key: adminKey }, mutation);
  for (const way of ['HTTP', 'graphql-ws', 'socket.io']) {
    await measure("300,000 fixes, an administrator's key", { way, key: adminKey, fixes: 300_000 });
    await measure("300,000 fixes, a device's key", { way, key: secret, fixes: 300_000 });
    // As many as fit in a message, and as many as GraphQL still answers with a user error.
    for (const fixes of [65_000, 19_990])
      await measure(`${fixes.toLocaleString('en')} fixes, a device's key`, { way, key: secret, fixes });
  }
  await measure('4,900 repeated fields', { way: 'HTTP', key: secret, fields: 4900 });
} finally {
  sender.disconnect();
  await stop();
  rmSync(dataDir, { recursive: true, force: true });
}
