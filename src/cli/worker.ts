import type { Command } from 'commander';
import { runsOption } from './server/flags';

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('solve the runs queued in DATABASE_URL, and nothing else')
    .addOption(runsOption(1))
    .action(async ({ runs }: { runs: number }) => {
      const { work } = await import('./server/work.js');
      await work(runs);
    });
}
