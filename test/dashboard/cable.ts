// A relay between the browser and the server, which a test can break as a network would.
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

const closers: (() => void)[] = [];
afterAll(() => closers.forEach((close) => close()));

export async function cableTo(serverUrl: string) {
  const sockets = new Set<Socket>();
  let isSilent = false;
  const relay = createServer((near) => {
    const far = connect(Number(new URL(serverUrl).port), '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => isSilent || to.write(bytes));
      from.on('error', () => {}).on('close', () => isSilent || to.end());
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const dropAll = () => sockets.forEach((socket) => socket.destroy());
  closers.push(dropAll, () => relay.close());
  return {
    url: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    /** Nothing gets through, and neither end is told: a cab that has driven out of coverage. */
    silence: () => (isSilent = true),
    mend() {
      isSilent = false;
      dropAll();
    },
  };
}
