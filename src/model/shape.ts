// Checks the shape of a user's document with zod, and says what is wrong in plain words.
import { z } from 'zod';
import { InputError, type Fault, type Path } from './fault';
import { MAX_SECONDS } from './fields/values';
import { didYouMean, likelyMeant, listed } from './words';

const NO_CONTROL_CHARACTERS = /^[^\p{Cc}\p{Cs}]*$/u;

export const textShape = z.string().max(200).regex(NO_CONTROL_CHARACTERS, 'must not hold control characters');
export const idShape = textShape.min(1);
export const secondsShape = z.int().min(0).max(MAX_SECONDS);

/** An object with no other fields than these. A field that is null counts as left out, as many programs write it so. */
export function record<Fields extends z.ZodRawShape>(
  fields: Fields,
): z.ZodType<z.output<z.ZodObject<Fields, z.core.$strict>>> {
  const known = Object.keys(fields);
  // The known fields travel in the issue's message, for `faultsOf` to suggest from.
  const error = (issue: { code: string }): string | undefined =>
    issue.code === 'unrecognized_keys' ? known.join(' ') : undefined;
  return z.preprocess(withoutNulls, z.strictObject(fields, { error }));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withoutNulls(value: unknown): unknown {
  if (!isRecord(value) || !Object.values(value).includes(null)) return value;
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null));
}

export function checkShape<Value>(
  shape: z.ZodType<Value>,
  document: unknown,
): { value?: Value; faults: Fault[] } {
  const result = shape.safeParse(document, { reportInput: true });
  return result.success ? { value: result.data, faults: [] } : { faults: faultsOf(result.error.issues) };
}

/** Throws an InputError with every fault. */
export function parseShape<Value>(shape: z.ZodType<Value>, document: unknown): Value {
  const { value, faults } = checkShape(shape, document);
  if (faults.length > 0) throw new InputError(faults);
  return value as Value;
}

function faultsOf(issues: z.core.$ZodIssue[]): Fault[] {
  // A misspelt field is one fault, not an unknown field and a missing one.
  const misspelt = new Set<string>();
  const faults = issues.flatMap((issue): Fault[] => {
    const path = issue.path as Path;
    if (issue.code === 'unrecognized_keys') {
      const known = issue.message.split(' ');
      return issue.keys.map((key) => {
        misspelt.add(JSON.stringify([...path, likelyMeant(key, known)]));
        const advice = didYouMean(key, known) || ` The fields here are ${listed(known)}.`;
        return {
          code: 'UNKNOWN_FIELD',
          message: `There is no field ${shown(key)}.${advice}`,
          path: [...path, key],
        };
      });
    }
    const field = path.findLast((part) => typeof part === 'string');
    const subject =
      field === undefined ? 'The document' : `${field === path.at(-1) ? '' : 'Each of '}"${field}"`;
    if (issue.input === undefined)
      return [{ code: 'MISSING_FIELD', message: `${subject} is missing.`, path }];
    return [
      {
        code: 'INVALID_VALUE',
        message: `${subject} ${requirement(issue)}, but is ${shown(issue.input)}.`,
        path,
      },
    ];
  });
  return faults.filter(({ code, path }) => code !== 'MISSING_FIELD' || !misspelt.has(JSON.stringify(path)));
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
};

function requirement(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be ${listed(issue.values.map(shown), 'or')}`;
    case 'too_small':
      if (issue.origin === 'string') return 'must not be empty';
      if (issue.origin === 'array') return `must have at least ${issue.minimum} entries`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'string') return `must have at most ${issue.maximum} characters`;
      if (issue.origin === 'array') return `must have at most ${issue.maximum} entries`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    default:
      return issue.message;
  }
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isRecord(value)) return 'an object';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}
