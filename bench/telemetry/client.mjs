import { io } from 'socket.io-client';

export async function graphql({ url, key }, query, variables) {
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${key}` },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  const [value] = Object.values(data ?? {});
  if (errors || value?.userErrors?.length) throw new Error(JSON.stringify(errors ?? value.userErrors[0]));
  return value;
}

export function connectSocket({ url, key }) {
  const socket = io(url, { auth: { token: key }, transports: ['websocket'], forceNew: true, reconnection: false });
  return new Promise((resolve, reject) => socket.once('connect', () => resolve(socket)).once('connect_error', reject));
}

export function percentile(values, share) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}
