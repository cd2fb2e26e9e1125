import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

const stops: (() => void)[] = [];
afterAll(() => stops.forEach((stop) => stop()));

/** A receiver of webhooks on this machine. `answer` is given each request's number, from 0. */
export async function startReceiver(
  answer: (response: ServerResponse, number: number) => unknown = (response) => response.end(),
) {
  const received: { path: string; headers: IncomingHttpHeaders; body: string; event: any }[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    received.push({ path: request.url!, headers: request.headers, body, event: JSON.parse(body) });
    answer(response, received.length - 1);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  stops.push(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`, received };
}
