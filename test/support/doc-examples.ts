// Runs the examples of a documentation page, in their order, against a server.
//
// - A `graphql` block is sent as it stands. A `json variables` block after it gives its variables.
// - A `sh run` block is run by bash, with $ADIT_URL and $ADIT_KEY set, and with `adit` as a command.
// - A `json answer` block is what the example before it must give. For a subscription, that is any one message.
//
// In an answer, a name such as "RUN_ID" stands for whatever is there, and later examples get that value for it. "…"
// matches any value, and at the end of a list any more entries. An example without an answer must give no error.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { aditPath } from './cli';
import type { clientOf } from './client';
import { root } from './examples';

const ANYTHING = '…';
const NAME = /^[A-Z][A-Z_]*_(ID|SECRET|CURSOR)$/;

type Client = ReturnType<typeof clientOf> & { databaseUrl?: string };
type Names = Record<string, string>;

export const readPage = (page) => readFileSync(join(root, page), 'utf8');

function examplesOf(page) {
  const examples: { kind: string; text: string; variables?: string; answer?: string }[] = [];
  for (const [, kind, text] of readPage(page).matchAll(/^```(.+)\n([^]*?)^```$/gm)) {
    if (kind === 'graphql' || kind === 'sh run') examples.push({ kind, text });
    else if (kind === 'json variables') examples.at(-1)!.variables = text;
    else if (kind === 'json answer') examples.at(-1)!.answer = text;
  }
  return examples;
}

/** The expected value, with its names and gaps filled from the actual one. */
function filled(expected, actual, names: Names) {
  if (expected === ANYTHING && actual !== undefined) return actual;
  if (typeof expected === 'string' && NAME.test(expected) && typeof actual === 'string')
    return (names[expected] ??= actual);
  if (Array.isArray(expected) && Array.isArray(actual)) {
    const isOpen = expected.at(-1) === ANYTHING;
    const listed = (isOpen ? expected.slice(0, -1) : expected).map((entry, at) =>
      filled(entry, actual[at], names),
    );
    return isOpen ? [...listed, ...actual.slice(listed.length)] : listed;
  }
  if (expected?.constructor !== Object) return expected;
  return Object.fromEntries(
    Object.entries(expected).map(([key, value]) => [key, filled(value, actual?.[key], names)]),
  );
}

async function runShell(client: Client, script) {
  const env = {
    ...process.env,
    ADIT_URL: client.url,
    ADIT_KEY: client.key!,
    DATABASE_URL: client.databaseUrl,
  };
  const prelude = `set -eo pipefail; adit() { "${process.execPath}" "${aditPath}" "$@"; }\n`;
  return (await promisify(execFile)('bash', ['-c', prelude + script], { cwd: root, env })).stdout;
}

async function runSubscription(client: Client, text, variables, expected, names: Names) {
  const field = /{\s*(\w+)/.exec(text)![1];
  const isExpected = (value) => {
    const message = { data: { [field]: value } };
    return !expected || JSON.stringify(filled(expected, message, { ...names })) === JSON.stringify(message);
  };
  const { until, received, close } = client.subscribe(text, variables);
  // Failing that, the last message shows best what differs.
  const value = await until(isExpected).catch((error) => received.at(-1) ?? Promise.reject(error));
  close();
  return { data: { [field]: value } };
}

/** `names` gives values to start from, such as `{ NETWORK_ID }`. Gives them back with those that answers have set. */
export async function runExamples(page: string, client: Client, names: Names = {}) {
  const withValues = (text) => text.replace(/\b[A-Z][A-Z_]+\b/g, (word) => names[word] ?? word);
  const examples = examplesOf(page);
  expect(examples.length).toBeGreaterThan(0);
  for (const example of examples) {
    const text = withValues(example.text);
    const variables = JSON.parse(withValues(example.variables ?? '{}'));
    const expected = example.answer && JSON.parse(example.answer);
    let actual;
    if (example.kind === 'sh run') {
      actual = await runShell(client, text);
      if (expected) actual = JSON.parse(actual);
    } else if (text.startsWith('subscription')) {
      actual = await runSubscription(client, text, variables, expected, names);
    } else {
      actual = await client.request(text, variables);
      delete actual.status;
    }
    if (expected) expect({ text, answer: actual }).toEqual({ text, answer: filled(expected, actual, names) });
    else
      expect(typeof actual === 'string' ? actual : JSON.stringify(actual)).not.toMatch(
        /"(errors|userErrors)":\[\{/,
      );
  }
  return names;
}
