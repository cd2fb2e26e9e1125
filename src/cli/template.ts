import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { templateWorkbook } from '../formats/template';
import { fileError } from './inputs';

export function addTemplateCommand(program: Command): void {
  program
    .command('template')
    .description('write a filled-in workbook to start from')
    .argument('[file]', 'where to write it', 'scenario.xlsx')
    .action(async (path: string) => {
      // A file that is there may be this very workbook, filled in since.
      await writeFile(path, templateWorkbook(), { flag: 'wx' }).catch((error: unknown) => {
        throw fileError('write', path, error);
      });
      console.error(`Wrote ${path}. Type over the example, then run: adit plan ${path}`);
    });
}
