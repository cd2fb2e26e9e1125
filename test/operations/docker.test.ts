import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { generate } from 'selfsigned';
import { root } from '../support/examples';
import { startTestServer } from '../support/server';

const dockerfile = readFileSync(join(root, 'Dockerfile'), 'utf8');
const [, ...args] = JSON.parse(/^HEALTHCHECK .* CMD (.*)$/m.exec(dockerfile)![1]);

test.each(['HTTP', 'HTTPS'])(
  "the image's health check tells a server on %s from one that has stopped",
  async (scheme) => {
    const pems = await generate([{ name: 'commonName', value: 'adit' }], {
      keyType: 'ec',
      algorithm: 'sha256',
    });
    const tls = { cert: Buffer.from(pems.cert), key: Buffer.from(pems.private) };
    const server = await startTestServer(scheme === 'HTTPS' ? { tls } : {});
    const env = { ADIT_PORT: new URL(server.url).port };
    const check = () =>
      promisify(execFile)(process.execPath, args, { env }).then(
        () => 0,
        ({ code }) => code,
      );
    expect(await check()).toBe(0);
    await server.stop();
    expect(await check()).toBe(1);
  },
);
