import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Findings } from '../formats/findings';
import { readJson } from '../formats/json';
import { checkLimit, LIMITS } from '../formats/limits';
import { readFiles, type Reading } from '../formats/read-files';
import { parseReadOptions, type InputFile } from '../formats/read-options';
import { decodeText } from '../formats/text';
import { describeFault, InputError, type Fault } from '../model/fault';
import type { ParseOptions } from '../model/parse-scenario';
import { parseSchedule } from '../model/parse-schedule';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { readOptionsOf, type ReadFlags } from './read-flags';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EEXIST: 'it exists already',
};

/** Turns a failure to read or write a user's file into a plain message. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return InputError.of('FILE', `Can't ${action} ${path}: ${FILE_PROBLEMS[code] ?? message}.`);
}

async function loadFile(path: string): Promise<InputFile> {
  // A pipe has no size to ask for, so the file is read to one byte past the limit.
  const stream = createReadStream(path, { end: LIMITS.fileBytes.most, highWaterMark: 2 ** 20 });
  const content = await buffer(stream).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  checkLimit('fileBytes', content.length, path);
  return { name: path, content };
}

export async function loadJson<Result>(path: string, parse: (document: unknown) => Result): Promise<Result> {
  const source = { fileName: path, settings: parseReadOptions({}), findings: new Findings() };
  const text = decodeText((await loadFile(path)).content, source);
  printWarnings(source.findings.warnings);
  return readJson(text, parse, path);
}

export function loadSchedule(path: string): Promise<Schedule> {
  return loadJson(path, parseSchedule);
}

/** Prints the warnings, and throws the faults. */
export async function loadFiles(
  paths: string[],
  flags: ReadFlags & ParseOptions,
): Promise<Reading & { scenario: Scenario }> {
  checkLimit('files', paths.length);
  const files = await Promise.all(paths.map(loadFile));
  const { scenario, ...reading } = readFiles(files, readOptionsOf(flags), flags);
  printWarnings(reading.warnings);
  if (!scenario) throw new InputError(reading.faults);
  return { ...reading, scenario };
}

/** A scenario to work with. One with no work is refused, unless it is a finished scenario, which states its version. */
export async function loadScenario(
  files: string | string[],
  flags: ReadFlags & ParseOptions = {},
): Promise<Scenario> {
  const { scenario, missing, document } = await loadFiles([files].flat(), flags);
  if (scenario.trips.length + scenario.demands.length > 0 || 'formatVersion' in document) return scenario;
  throw new InputError(
    missing.map((what) => ({ code: 'INCOMPLETE', message: `Missing. ${what}`, path: [] })),
  );
}

function printWarnings(warnings: Fault[]): void {
  for (const warning of warnings) console.error(`Warning: ${describeFault(warning)}`);
}
