import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { isOutage } from '../../src/store/pool';
import { StandingConnection } from '../../src/store/standing-connection';
import { createDatabase, openStore } from '../support/database';
import { eventually } from '../support/wait';

test('queries on connections that have silently died fail, and new connections take their place', async () => {
  const url = new URL(await createDatabase());
  const postgresPort = Number(url.port);
  const sockets: Socket[] = [];
  const relay = createServer((near) => {
    const far = connect(postgresPort, '127.0.0.1');
    near.pipe(far).pipe(near);
    sockets.push(...[near, far].map((socket) => socket.on('error', () => {})));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  const store = await openStore(url.href);
  try {
    await Promise.all([store.prisma.network.count(), store.prisma.network.count()]);
    for (const socket of sockets) socket.unpipe().pause();
    const errors = await Promise.all([
      store.prisma.network.count().catch((error) => error),
      store.transaction(({ prisma }) => prisma.network.count()).catch((error) => error),
    ]);
    expect(errors.map(isOutage)).toEqual([true, true]);
    await eventually(async () => store.events.isConnected && (await store.prisma.network.count()) === 0);
  } finally {
    await store.close();
    relay.close();
    for (const socket of sockets) socket.destroy();
  }
});

test('a thread that was too busy to read the answer to its ping does not take Postgres for lost', async () => {
  const losses: unknown[] = [];
  const hooks = { onConnect: async () => {}, onLost: (error) => losses.push(error), onSilence() {} };
  const connection = new StandingConnection(await createDatabase(), hooks);
  await connection.open();
  const client: any = connection.client;
  const query = client.query.bind(client);
  const outcome = await new Promise((resolve) => {
    client.query = (text) => {
      client.query = query;
      const answer = query(`${text}, pg_sleep(0.2)`);
      setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5100));
      resolve(answer);
      return answer;
    };
  })
    .then(() => [losses.length, connection.client === client])
    .finally(() => connection.close());
  expect(outcome).toEqual([0, true]);
});
