import { constants } from 'node:fs';
import { access, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../model/fault';
import { fileError } from './inputs';

/** Refuses, before any long work, a file that can't be written or that is one of the inputs. It changes nothing. */
export async function checkWritable(path: string, inputs: readonly string[]): Promise<void> {
  const existing = await realpath(path).catch(() => undefined);
  for (const input of inputs) {
    if (existing === (await realpath(input).catch(() => input)))
      throw InputError.of('FILE', `Can't write ${path}: it is an input of this command.`);
  }
  try {
    if (existing !== undefined && (await stat(existing)).isDirectory()) throw fileProblem('EISDIR');
    if (existing === undefined && (path === '' || path.endsWith('/'))) throw fileProblem('ENOENT');
    await access(existing ?? `${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

function fileProblem(code: string): Error {
  return Object.assign(new Error(code), { code });
}
