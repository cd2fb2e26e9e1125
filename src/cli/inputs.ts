import { readFile } from 'node:fs/promises';
import { readJson } from '../formats/json';
import { InputError } from '../model/fault';
import { parseScenario, type ParseOptions } from '../model/parse-scenario';
import { parseSchedule } from '../model/parse-schedule';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Turns a failure to read or write a user's file into a plain message. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return InputError.of('FILE', `Can't ${action} ${path}: ${FILE_PROBLEMS[code] ?? message}.`);
}

export async function loadJson<Result>(path: string, parse: (document: unknown) => Result): Promise<Result> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  return readJson(text, parse, path);
}

export function loadScenario(path: string, options?: ParseOptions): Promise<Scenario> {
  return loadJson(path, (document) => parseScenario(document, options));
}

export function loadSchedule(path: string): Promise<Schedule> {
  return loadJson(path, parseSchedule);
}
