import { print } from '@0no-co/graphql.web';
import type { Client } from 'graphql-ws';
import { useEffect, useState } from 'react';
import { connection } from './connection';
import type { Operation } from './graphql';
import { useStore } from './store';

const RETRY_AFTER_MS = 2000;

export interface FollowedTopic<Result> {
  /** The last state that came. It stays when the connection is lost. */
  data?: Result;
  /** By the browser's clock. */
  receivedAtMs?: number;
  error?: Error;
  /** False from the loss of the connection until the first state has come over the next one. */
  isCurrent: boolean;
  hasEnded?: boolean;
}

type State<Result> = Omit<FollowedTopic<Result>, 'isCurrent'> & { topic?: string; client?: Client };

/**
 * Each of the server's subscriptions sends the whole current state first, so subscribing again after a break misses
 * nothing. Follows nothing while `variables` is undefined.
 */
export function useSubscription<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
): FollowedTopic<Result> {
  const { client } = useStore(connection);
  const topic = JSON.stringify(variables) as string | undefined;
  const [state, setState] = useState<State<Result>>({});
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    if (!client || topic === undefined) return undefined;
    let isWanted = true;
    let timer: number | undefined;
    const amend = (change: State<Result>): void => {
      if (isWanted) setState((last) => ({ ...(last.topic === topic && last), topic, ...change }));
    };
    const fail = (message: string): void => {
      amend({ error: new Error(message) });
      if (isWanted) timer ??= window.setTimeout(() => setAttempt(attempt + 1), RETRY_AFTER_MS);
    };
    const unsubscribe = client.subscribe<Result>(
      { query: print(operation), variables: JSON.parse(topic) as Record<string, unknown> },
      {
        next: ({ data, errors }) => {
          if (errors || !data) fail(errors?.[0].message ?? 'The server sent nothing.');
          else amend({ data, client, receivedAtMs: Date.now(), error: undefined, hasEnded: false });
        },
        // Anything but a list of errors is the socket closing, which the connection deals with.
        error: (errors) => Array.isArray(errors) && fail((errors[0] as Error).message),
        complete: () => amend({ hasEnded: true }),
      },
    );
    return () => {
      isWanted = false;
      clearTimeout(timer);
      unsubscribe();
    };
  }, [client, operation, topic, attempt]);

  if (state.topic !== topic) return { isCurrent: false };
  return { ...state, isCurrent: client !== undefined && state.client === client && !state.error };
}
