import type { Command } from 'commander';
import { dataDirOption, type BackupFlags, type RestoreFlags } from './server/flags';

export function addBackupCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .addOption(dataDirOption())
      .option('--json', 'print one JSON document');
  const actions = (): Promise<typeof import('./server/backup-actions.js')> =>
    import('./server/backup-actions.js');

  command('backup', "write all of a server's data to a file, with the server running or not")
    .argument('<file>', 'a new file, such as site.backup')
    .action(async (file: string, flags: BackupFlags) => (await actions()).backUpToFile(file, flags));
  command('restore', 'load a backup, with every server stopped')
    .argument('<file>', 'a backup made by this release or an earlier one')
    .option('--replace', 'discard the data that is there')
    .action(async (file: string, flags: RestoreFlags) => (await actions()).restoreFromFile(file, flags));
}
