import type { Command } from 'commander';
import { LISTS } from '../formats/draft';
import type { Reading } from '../formats/read-files';
import { nounOf } from '../model/edits/editable';
import type { Scenario } from '../model/scenario';
import { counted } from '../model/words';
import { loadFiles } from './inputs';
import { checkWritable, writeOutput } from './out-file';
import { printJson, table } from './output';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';

interface Flags extends ReadFlags {
  out?: string;
  json?: boolean;
}

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('read tables, drawings and layouts as one scenario, and say what it still lacks')
    .argument('<files...>', SCENARIO_FILES)
    .option('--out <file>', 'write the scenario there, as JSON')
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runImport);
}

async function runImport(paths: string[], flags: Flags): Promise<void> {
  if (flags.out !== undefined) await checkWritable(flags.out, paths);
  const reading = await loadFiles(paths, flags);
  if (flags.json) printJson(reading.scenario);
  (flags.json ? console.error : console.log)(describeReading(reading));
  if (flags.out === undefined) return;
  await writeOutput(flags.out, `${JSON.stringify(reading.scenario, null, 2)}\n`);
  console.error(`Wrote ${flags.out}`);
}

function describeReading({ scenario, layers, joins, missing }: Reading & { scenario: Scenario }): string {
  const counts = LISTS.flatMap((list) =>
    scenario[list] ? counted(scenario[list].length, nounOf(list), list) : [],
  );
  const meters = scenario.segments.reduce((sum, { lengthMeters }) => sum + lengthMeters, 0);
  const layerRows = layers.map(({ name, lines, labels, used }) => [name, lines, labels, used ? 'yes' : 'no']);
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [[title, ...lines.map((line) => `  ${line}`)].join('\n')] : [];
  return [
    ...(layers.length > 0 ? [table(['Layer', 'Lines', 'Labels', 'Read as roads'], layerRows)] : []),
    ...section(
      'Where lines meet:',
      joins.map(({ message }) => message),
    ),
    `${scenario.name}: ${counts.join(', ')}; ${Math.round(meters)} m of road.`,
    ...(missing.length > 0
      ? section('Missing before it can be planned:', missing)
      : ['It is ready to be planned.']),
  ].join('\n\n');
}
