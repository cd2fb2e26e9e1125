// A client of a running server, as an outside program would be.
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { eventually } from './wait';

export const ADMIN_KEY = 'the-tests-administrator-key';

export function clientOf(url: string, key: string | null = ADMIN_KEY) {
  const authorization = key === null ? {} : { authorization: `Bearer ${key}` };

  /** The whole answer: `{ status, data, errors }`. */
  async function request(query, variables = {}): Promise<any> {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...authorization },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...JSON.parse(await response.text()) };
  }

  /** The data. Throws on any GraphQL error. */
  async function query(text, variables = {}) {
    const { data, errors } = await request(text, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  /** The payload of a mutation whose input type is named after it, with its `userErrors`. */
  async function attempt(name, input, selection = '') {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
    const text = `mutation($input: ${type}) { ${name}(input: $input) { ${selection} userErrors { code message path place } } }`;
    return (await query(text, { input }))[name];
  }

  /** As `attempt`, but throws on a user error. */
  async function mutate(name, input, selection = '') {
    const payload = await attempt(name, input, selection);
    if (payload.userErrors.length > 0) throw new Error(JSON.stringify(payload.userErrors));
    return payload;
  }

  /** Subscribes over a socket of its own. `received` gathers the value of the subscription's one field. */
  function subscribe(text, variables = {}) {
    const socket = createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: authorization,
      retryAttempts: 0,
    });
    const received: any[] = [];
    const { promise: ended, resolve: end } = deferred<{
      errors?: any[];
      closeCode?: number;
      reason?: string;
    }>();
    const close = socket.subscribe(
      { query: text, variables },
      {
        next: ({ data, errors }) =>
          errors ? end({ errors: [...errors] }) : received.push(Object.values(data!)[0]),
        error: (error: any) =>
          end(Array.isArray(error) ? { errors: error } : { closeCode: error.code, reason: error.reason }),
        complete: () => end({}),
      },
    );
    let ending;
    void ended.then((how) => (ending = how));
    /** The first value, past or to come, that matches. */
    async function until(matches: (value: any) => unknown = () => true) {
      await eventually(() => received.some(matches) || ending);
      if (!received.some(matches)) throw new Error(`The subscription ended first: ${JSON.stringify(ending)}`);
      return received.find(matches);
    }
    return { received, until, ended, close };
  }

  return {
    url,
    key,
    request,
    query,
    attempt,
    mutate,
    subscribe,
    withKey: (other) => clientOf(url, other),
    /** A client with a new key: `withRole('DEVICE', { networkId })`. */
    async withRole(role, fields = {}) {
      const { key, secret } = await mutate('createKey', { name: role, role, ...fields }, 'key { id } secret');
      return { ...clientOf(url, secret), keyId: key.id };
    },
    async importScenario(document, networkId?) {
      const input = { content: JSON.stringify(document), networkId };
      const { scenario } = await mutate('importScenario', input, 'scenario { id network { id } }');
      return { scenarioId: scenario.id as string, networkId: scenario.network.id as string };
    },
  };
}

function deferred<Value>() {
  let resolve!: (value: Value) => void;
  return { promise: new Promise<Value>((settle) => (resolve = settle)), resolve };
}
