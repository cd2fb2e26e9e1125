import { destination, levels, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { InputError } from '../../model/fault';
import { listed } from '../../model/words';
import { SECRET_PATTERN } from '../../services/access/keys';

const LEVELS = [...Object.keys(levels.values), 'silent'];

/** One JSON object a line, on standard error. Nothing logs a key on purpose; this also catches one inside an error. */
export function createLog(
  env: NodeJS.ProcessEnv,
  output: DestinationStream = destination({ dest: 2, sync: true }),
): Logger {
  const level = env.ADIT_LOG_LEVEL || 'info';
  if (!LEVELS.includes(level))
    throw InputError.of(
      'INVALID_SETTING',
      `ADIT_LOG_LEVEL must be ${listed(LEVELS, 'or')}, but is "${level}".`,
    );
  // A very short key would be found inside other words.
  const adminKey = JSON.stringify(env.ADIT_ADMIN_KEY ?? '').slice(1, -1);
  const withoutKeys = (line: string): string =>
    (adminKey.length >= 8 ? line.replaceAll(adminKey, '(a key)') : line).replace(SECRET_PATTERN, '(a key)');
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // pg hangs the whole client, with its password, on some errors.
      serializers: { err: describeError },
      hooks: { streamWrite: withoutKeys },
    },
    output,
  );
}

function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, code, stack } = error as NodeJS.ErrnoException;
  return { type: name, message, code, stack };
}
