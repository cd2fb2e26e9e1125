import type { Command } from 'commander';
import { LISTS } from '../formats/draft';
import type { Reading } from '../formats/read-files';
import { nounOf } from '../model/edits/editable';
import { describeFault, InputError } from '../model/fault';
import type { Scenario } from '../model/scenario';
import { counted } from '../model/words';
import { loadFiles } from './inputs';
import { checkWritable, writeOutput } from './out-file';
import { printJson, table } from './output';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';

interface Flags extends Omit<ReadFlags, 'onto'> {
  onto?: string;
  out?: string;
  json?: boolean;
}

const CHANGE_TITLES = { added: 'Added:', moved: 'Moved:', changed: 'Changed:', gone: 'Gone:' };

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('read tables, drawings and layouts as one scenario, and say what it still lacks')
    .argument('<files...>', SCENARIO_FILES)
    .option(
      '--onto <scenario>',
      'update that scenario: a drawing brings its roads up to date, a table replaces its own part',
    )
    .option('--keep-missing', 'with --onto, keep the roads that the drawing lacks')
    .option('--out <file>', 'write the scenario there, as JSON')
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runImport);
}

async function runImport(paths: string[], flags: Flags): Promise<void> {
  if (flags.out !== undefined) await checkWritable(flags.out, paths.concat(flags.onto ?? []));
  if (flags.keepMissing && flags.onto === undefined)
    throw InputError.of('USAGE', '--keep-missing needs --onto.');
  const onto = flags.onto === undefined ? undefined : (await loadFiles([flags.onto], {})).scenario;
  const reading = await loadFiles(paths, { ...flags, onto });
  if (flags.json) printJson(reading.scenario);
  (flags.json ? console.error : console.log)(describeReading(reading, onto !== undefined));
  if (flags.out === undefined) return;
  await writeOutput(flags.out, `${JSON.stringify(reading.scenario, null, 2)}\n`);
  console.error(`Wrote ${flags.out}`);
}

function describeReading(reading: Reading & { scenario: Scenario }, isUpdate: boolean): string {
  const { scenario, layers, units, joins, changes, missing } = reading;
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
      'Units:',
      units.map(({ file, message }) => describeFault({ code: '', path: [], place: file, message })),
    ),
    ...section(
      'Where lines meet:',
      joins.map(({ message }) => message),
    ),
    ...Object.entries(CHANGE_TITLES).flatMap(([kind, title]) =>
      section(
        title,
        changes.filter((change) => change.kind === kind).map(({ message }) => message),
      ),
    ),
    ...(isUpdate && changes.length === 0 ? ['Nothing has changed.'] : []),
    `${scenario.name}: ${counts.join(', ')}; ${Math.round(meters)} m of road.`,
    ...(missing.length > 0
      ? section('Missing before it can be planned:', missing)
      : ['It is ready to be planned.']),
  ].join('\n\n');
}
