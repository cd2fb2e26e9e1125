import { adminKeyFile } from './admin-key';
import type { RunningServer } from './server';
import type { ServerSettings } from './settings';

/** `isWatched` says that a person reads the output. Otherwise it may go to a log, and the key stays out of it. */
export function welcome(
  { url, adminKey }: RunningServer,
  settings: ServerSettings,
  isWatched: boolean,
): string {
  const isGiven = settings.adminKey !== undefined;
  const showsKey = isWatched && !isGiven;
  const key = showsKey ? adminKey : 'KEY';
  const source = isGiven ? 'the value of ADIT_ADMIN_KEY' : `kept in ${adminKeyFile(settings.dataDir)}`;
  return [
    `Adit is ready at ${url}`,
    '',
    `Sign in:  ${url}/#key=${key}`,
    `${showsKey ? 'That' : 'KEY'} is the administrator's key, ${source}.`,
    '',
    'A first query:',
    `  curl ${url}/graphql -H 'Authorization: Bearer ${key}' \\`,
    `    -H 'Content-Type: application/json' -d '{"query": "{ scenarios { nodes { id name } } }"}'`,
    '',
    'Ctrl-C stops it.',
  ].join('\n');
}
