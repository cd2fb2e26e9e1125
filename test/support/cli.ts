import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './examples';

export const aditPath = join(root, 'dist/cli/main.js');

/** Runs the built command line. */
export function adit(...args: string[]): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      [aditPath, ...args],
      { cwd: root, maxBuffer: 2 ** 28 },
      (_, stdout, stderr) => resolve({ status: child.exitCode ?? -1, stdout, stderr }),
    );
  });
}

/** A folder that is removed after the tests of the file. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'adit-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    path: (name = '') => join(folder, name),
    write(name, content) {
      const raw = typeof content === 'string' || content instanceof Uint8Array;
      writeFileSync(join(folder, name), raw ? content : JSON.stringify(content, null, 2));
      return join(folder, name);
    },
  };
}
