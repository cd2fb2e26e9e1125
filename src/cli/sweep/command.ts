import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../model/fault';
import {
  EXPERIMENTS,
  experimentProblem,
  runExperiment,
  SWEPT_SETTINGS,
} from '../../planning/paper/experiments';
import { parsePaperSettings, settingFault, type PaperSettings } from '../../planning/paper/settings';
import { fileError, loadScenario } from '../inputs';
import { EXIT, printJson } from '../output';
import { addPaperOptions, loadPaperOptions } from '../paper-options';
import { sweepCharts } from './charts';
import { publishedFront } from './published';
import { describeExperiment, describeSweep, type SweepResult } from './report';

const PAPER_CASE_PATH = join(__dirname, '../../../examples/xie-2026.json');

interface SweepOptions {
  tables?: number[];
  seeds: number;
  out: string;
  json?: boolean;
}

export function addSweepCommand(program: Command): void {
  const command = program
    .command('sweep')
    .description(
      'rerun the experiments of Xie et al. 2026 (Tables 2 to 7), and draw their fronts and populations',
    )
    .argument('[scenario]', "the scenario file; by default the paper's case")
    .option('--tables <list>', 'the tables to rerun, such as 6,7; by default all', readTables)
    .option('--seeds <n>', 'how many seeds each setting runs with', readSeedCount, 10)
    .option('--out <folder>', 'where the SVG files go', 'adit-sweep')
    .option('--json', 'print one JSON document')
    .action(sweep);
  addPaperOptions(command, SWEPT_SETTINGS);
}

async function sweep(path: string | undefined, options: SweepOptions): Promise<void> {
  const settings = await loadSettings(options);
  const paperCase = await loadScenario(PAPER_CASE_PATH);
  // The experiments bring their own gaps.
  const scenario = path === undefined ? paperCase : await loadScenario(path, { allowUnmeetableGaps: true });
  const isPaperCase = isDeepStrictEqual(scenario, paperCase);
  const experiments = EXPERIMENTS.filter(({ table }) => options.tables?.includes(table) ?? true);

  // Whatever can fail does so before the minutes of work.
  const problems = experiments.map((experiment) => experimentProblem(scenario, settings, experiment));
  await writing(options.out, () => mkdir(options.out, { recursive: true }));

  const results = experiments.map((experiment, at): SweepResult => {
    console.error(
      `${at + 1} of ${experiments.length}. Table ${experiment.table}: ${describeExperiment(experiment)}`,
    );
    const result = runExperiment(experiment, problems[at], options.seeds);
    return isPaperCase ? { ...result, published: publishedFront(experiment) } : result;
  });

  if (options.json) printJson({ experiments: results });
  else console.log(describeSweep(results));
  for (const [name, svg] of sweepCharts(results)) {
    const file = join(options.out, name);
    await writing(file, () => writeFile(file, svg));
  }
  console.error(`The charts are in ${options.out}.`);
  if (results.every(({ front }) => front.length === 0)) process.exitCode = EXIT.no;
}

async function loadSettings(options: SweepOptions): Promise<PaperSettings> {
  const given = (await loadPaperOptions(options)) ?? {};
  const faults = SWEPT_SETTINGS.filter((name) => given[name] != null).map((name) =>
    settingFault(name, 'is set by the sweep itself. Take it out of the settings file'),
  );
  if (faults.length > 0) throw new InputError(faults);
  return parsePaperSettings(given);
}

async function writing(path: string, write: () => Promise<unknown>): Promise<void> {
  await write().catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

function readTables(text: string): number[] {
  const tables = text.split(',').map(Number);
  if (tables.every((table) => EXPERIMENTS.some((experiment) => experiment.table === table))) return tables;
  throw new InvalidArgumentError('The tables are 2 to 7, separated by commas.');
}

function readSeedCount(text: string): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= 1000) return count;
  throw new InvalidArgumentError('It must be a whole number from 1 to 1000.');
}
