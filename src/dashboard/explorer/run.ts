import { parse } from '@0no-co/graphql.web';
import { connection } from '../api/connection';
import { session } from '../api/session';

/** Sends an operation as a program would, and shows each answer as it is. Gives the function that ends it. */
export function run(
  query: string,
  variablesText: string,
  show: (answer: unknown) => void,
  onEnd: () => void,
): () => void {
  const stopping = new AbortController();
  const { signal } = stopping;
  const fail = (error: unknown): void => {
    if (signal.aborted) return;
    const message = error instanceof Error ? error.message : 'The connection was closed.';
    show({ errors: Array.isArray(error) ? error : [{ message }] });
    onEnd();
  };
  try {
    const payload = { query, variables: variablesOf(variablesText) };
    if (isSubscription(query)) {
      const { client } = connection.get();
      if (!client) throw new Error('There is no connection to the server.');
      const end = client.subscribe(payload, {
        next: show,
        error: fail,
        complete: () => signal.aborted || onEnd(),
      });
      signal.addEventListener('abort', end);
    } else {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${session.get().key}` };
      fetch('/graphql', { method: 'POST', headers, body: JSON.stringify(payload), signal })
        .then(async (response) => show(await response.json()))
        .then(onEnd, fail);
    }
  } catch (error) {
    fail(error);
  }
  return () => stopping.abort();
}

function variablesOf(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text.trim() || '{}') as Record<string, unknown>;
  } catch (error) {
    throw new Error(`The variables are not JSON: ${(error as Error).message}`, { cause: error });
  }
}

function isSubscription(query: string): boolean {
  try {
    return parse(query).definitions.some(
      (one) => 'operation' in one && String(one.operation) === 'subscription',
    );
  } catch {
    // The server says better what is wrong with it.
    return false;
  }
}
