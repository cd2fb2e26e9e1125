#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../model/fault';
import { packageVersion } from '../store/package-files';
import { addBackupCommands } from './backup';
import { addCheckCommand } from './check';
import { addExportCommand } from './export';
import { addImportCommand } from './import';
import { addKeysCommand } from './keys';
import { EXIT, printFaults } from './output';
import { addPlanCommand } from './plan';
import { addServeCommand } from './serve';
import { addSimulateCommand } from './simulate';
import { addStudyCommand } from './study';
import { addSweepCommand } from './sweep/command';
import { addTemplateCommand } from './template';
import { addWorkerCommand } from './worker';

// Each command loads what it needs when it runs, so that `adit plan` does not wait for the server's packages.
async function main(): Promise<void> {
  const program = new Command('adit')
    .description('Plans and dispatches vehicles in tunnels under construction.')
    .version(packageVersion(), '--version', 'print the release')
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride();
  addPlanCommand(program);
  addCheckCommand(program);
  addSimulateCommand(program);
  addStudyCommand(program);
  addSweepCommand(program);
  addServeCommand(program);
  addWorkerCommand(program);
  addKeysCommand(program);
  addBackupCommands(program);
  addImportCommand(program);
  addTemplateCommand(program);
  addExportCommand(program);
  await program.parseAsync();
}

// A reader that stops early, as `head` does, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof InputError) {
    printFaults(error.faults, process.argv.includes('--json'));
    process.exitCode = EXIT.badInput;
  } else {
    console.error(error);
    process.exit(EXIT.crashed);
  }
});
