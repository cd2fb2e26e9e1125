import { print } from '@0no-co/graphql.web';
import { sentenceCase } from '../ui/words';
import type { Operation } from './graphql';
import { session, signOut } from './session';

const ANSWER_WITHIN_MS = 120_000;

export interface UserError {
  message: string;
  path: string[];
  place?: string | null;
}

/** The server understood, and said no. */
export class RefusedRequest extends Error {
  constructor(readonly faults: UserError[]) {
    super(faults.map(inWords).join('\n'));
  }
}

/** `"timeLimitSeconds" must be…` becomes `Time limit must be…`, as no screen shows the API's names. */
function inWords({ message, path }: UserError): string {
  const name = path.at(-1);
  if (!message.startsWith(`"${name}" `)) return message;
  const words = name!.replace(/(Seconds|Meters|Kph|Id)$/, '').replace(/[A-Z]/g, '_$&');
  return sentenceCase(words) + message.slice(name!.length + 2);
}

interface Answer<Result> {
  data?: Result;
  errors?: { message: string; extensions?: { code?: string } }[];
}

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
): Promise<Result> {
  const { key } = session.get();
  const response = await send('/graphql', JSON.stringify({ query: print(operation), variables }));
  const { data, errors } = (await response.json().catch(() => ({}))) as Answer<Result>;
  const [error] = errors ?? [];
  if (error?.extensions?.code === 'UNAUTHENTICATED' && session.get().key === key) signOut(error.message);
  if (error || !data)
    throw new Error(error?.message ?? `The server answered with HTTP status ${response.status}.`);
  return data;
}

type Payloads = Record<string, { userErrors: UserError[] }>;

/** Sends a mutation, and returns its payload. Throws a `RefusedRequest` where that has user errors. */
export async function mutate<Result extends Payloads, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
): Promise<Result[keyof Result]> {
  const [payload] = Object.values(await request(operation, variables));
  if (payload.userErrors.length > 0) throw new RefusedRequest(payload.userErrors);
  return payload as Result[keyof Result];
}

export async function fetchFile(path: string): Promise<Blob> {
  const response = await send(path);
  if (response.ok) return response.blob();
  const { errors } = (await response.json().catch(() => ({}))) as Answer<never>;
  throw new Error(errors?.[0].message ?? `The server answered with HTTP status ${response.status}.`);
}

function send(path: string, body?: string): Promise<Response> {
  return fetch(path, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${session.get().key}` },
    body,
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  }).catch(() => {
    throw new Error(
      'The server did not answer. Check that it is running, and that this computer is on its network.',
    );
  });
}
