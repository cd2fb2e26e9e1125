import { KEY } from './cluster.mjs';

const TIMEOUT_MS = 60_000;

/** GraphQL over HTTP. After a failure it turns to the next server. */
export class Api {
  #failures = 0;

  constructor(servers) {
    this.servers = servers;
  }

  /** Gives the value of the one field. */
  async query(query, variables) {
    try {
      const response = await fetch(`${this.servers[this.#failures % this.servers.length].url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', authorization: `Bearer ${KEY}` },
        body: JSON.stringify({ query, variables }),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const { data, errors } = await response.json();
      const [value] = Object.values(data ?? {});
      if (errors || value?.userErrors?.length) throw new Error(JSON.stringify(errors ?? value.userErrors));
      return value;
    } catch (error) {
      this.#failures++;
      throw error;
    }
  }

  mutate(name, input, selection = '') {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
    return this.query(
      `mutation($input: ${type}) { ${name}(input: $input) { ${selection} userErrors { message } } }`,
      { input },
    );
  }

  async importScenario(document) {
    const content = JSON.stringify(document);
    const { scenario } = await this.mutate('importScenario', { content }, 'scenario { id network { id } }');
    return { scenarioId: scenario.id, networkId: scenario.network.id };
  }

  readRun(id) {
    return this.query(
      `{ run(id: "${id}") { status startedAt front { id makespanSeconds conflictCounts { total } } } }`,
    );
  }
}
