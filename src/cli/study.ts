import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../model/fault';
import { VEHICLE_KINDS, type Scenario, type VehicleKind } from '../model/scenario';
import { listed } from '../model/words';
import { parseDisturbances } from '../simulation/disturbances';
import { DEFAULT_SHIFTS } from '../studies/drive';
import {
  DEFAULT_PAYS_PERCENT,
  parseStudyOptions,
  STUDY_POLICIES,
  type StudyQuestion,
} from '../studies/options';
import type { StudyResult } from '../threads/study';
import { loadJson, loadScenario } from './inputs';
import { checkWritable, writeOutput } from './out-file';
import { EXIT, printJson } from './output';
import { readNumber } from './plan';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';
import { describeStudy, studyProgress } from './study-report';

/** `PLACE=NUMBER`, or only the number. */
interface Setting {
  place?: string;
  value: number;
}

interface Flags
  extends
    ReadFlags,
    Pick<
      StudyQuestion,
      'fleet' | 'bays' | 'widen' | 'policy' | 'shifts' | 'paysPercent' | 'iterations' | 'seed' | 'threads'
    > {
  lanes?: Setting[];
  speedLimit?: Setting[];
  loading?: Setting[];
  copy?: string[];
  disturbances?: string;
  timeLimit?: number;
  out?: string;
  json?: boolean;
}

const FLAG_NAMES: Record<string, string> = {
  timeLimitSeconds: 'time-limit',
  speedLimits: 'speed-limit',
  copies: 'copy',
  paysPercent: 'pays-percent',
};

export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description('plan and drive changes to a site, and say what each saves; Ctrl-C gives the options so far')
    .argument('<scenario...>', SCENARIO_FILES)
    .option('--fleet <kind=min..max>', 'try each number of vehicles of a kind, such as muck=4..8', readFleet)
    .option('--bays <n>', 'search for the best places for so many more bays', readNumber)
    .option('--widen <n>', 'search for the best so many single lanes to widen', readNumber)
    .option('--lanes <from..to=n>', 'try a stretch with 1 or 2 lanes; may be repeated', readSetting)
    .option(
      '--speed-limit <[from..to=]kph>',
      'try a limit on a stretch, or on all roads; may be repeated',
      readSetting,
    )
    .option(
      '--loading <[face=]percent>',
      "try a loading time, in per cent of today's; may be repeated",
      readSetting,
    )
    .option(
      '--copy <file>',
      'try an edited copy of the scenario; may be repeated',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--disturbances <file>', 'delays and events (default: the measured spread, or usual delays)')
    .addOption(
      new Option('--policy <name>', 'how the drivers are directed (default: keep-order)').choices(
        STUDY_POLICIES,
      ),
    )
    .option('--shifts <n>', `how often each option is driven (default: ${DEFAULT_SHIFTS})`, readNumber)
    .option(
      '--pays-percent <n>',
      `the share of the shift that a vehicle must save (default: ${DEFAULT_PAYS_PERCENT})`,
      readNumber,
    )
    .option(
      '--time-limit <seconds>',
      'for the whole study (default: as long as the work calls for)',
      readNumber,
    )
    .option('--iterations <n>', 'moves of a full search, so that one seed gives one result', readNumber)
    .option('--seed <n>', 'where chance starts from (default: 1)', readNumber)
    .option('--threads <n>', 'steps side by side (default: one a core)', readNumber)
    .option('--out <file>', 'write the study there, as JSON')
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runStudy);
}

function readFleet(text: string, earlier: StudyQuestion['fleet']): StudyQuestion['fleet'] {
  if (earlier) throw new InvalidArgumentError('A study varies one kind of vehicle.');
  const [, kind, min, max = min] = /^\s*(\w+)\s*=\s*(\d+)(?:\.\.(\d+))?\s*$/.exec(text) ?? [];
  if (kind === undefined) throw new InvalidArgumentError('It must look like muck=4..8.');
  if (!VEHICLE_KINDS.includes(kind as VehicleKind))
    throw new InvalidArgumentError(`The kind must be ${listed(VEHICLE_KINDS, 'or')}.`);
  return { kind: kind as VehicleKind, min: Number(min), max: Number(max) };
}

function readSetting(text: string, earlier: Setting[] = []): Setting[] {
  const at = text.lastIndexOf('=');
  return [
    ...earlier,
    { place: at < 0 ? undefined : text.slice(0, at), value: readNumber(text.slice(at + 1)) },
  ];
}

/** An id may itself hold two dots, so the text is cut where both sides are nodes. */
function stretchOf({ nodes }: Scenario, text: string | undefined): { from?: string; to?: string } {
  if (text === undefined) return {};
  const cuts = [...text.matchAll(/(?=\.\.)/g)].map(({ index }) => ({
    from: text.slice(0, index),
    to: text.slice(index + 2),
  }));
  const isNode = (id: string): boolean => nodes.some((node) => node.id === id);
  return cuts.find(({ from, to }) => isNode(from) && isNode(to)) ?? cuts.at(0) ?? { from: text };
}

async function optionsOf(scenario: Scenario, flags: Flags): Promise<StudyQuestion> {
  const { fleet, bays, widen, policy, shifts, paysPercent, iterations, seed, threads } = flags;
  const copies: StudyQuestion['copies'] = [];
  for (const path of flags.copy ?? [])
    copies.push({ label: path.slice(-200), scenario: await loadScenario(path, flags) });
  return {
    ...{ fleet, bays, widen, policy, shifts, paysPercent, iterations, seed, threads, copies },
    lanes: flags.lanes?.map(({ place, value }) => ({
      ...stretchOf(scenario, place),
      lanes: value,
    })) as StudyQuestion['lanes'],
    speedLimits: flags.speedLimit?.map(({ place, value }) => ({ ...stretchOf(scenario, place), kph: value })),
    loading: flags.loading?.map(({ place, value }) => ({ face: place, percent: value })),
    timeLimitSeconds: flags.timeLimit,
    disturbances:
      flags.disturbances === undefined
        ? undefined
        : await loadJson(flags.disturbances, (document) => parseDisturbances(document, scenario)),
  };
}

async function runStudy(paths: string[], flags: Flags): Promise<void> {
  const scenario = await loadScenario(paths, flags);
  const options = await optionsOf(scenario, flags);
  const settings = withFlagsNamed(() => parseStudyOptions(scenario, options));
  const { out, timeLimit } = flags;
  if (out !== undefined)
    await checkWritable(out, [...paths, ...(flags.copy ?? []), flags.disturbances ?? paths[0]]);

  const result = await studyUntilInterrupted(scenario, options, timeLimit);
  if (flags.json) printJson(result);
  else if (result.options.length > 0) console.log(describeStudy(result, settings));
  for (const { label, reason } of result.omitted) console.error(`No answer for "${label}". ${reason}`);
  const [first] = result.options;
  if (first?.change.type !== 'none' || first.isPastHorizon) process.exitCode = EXIT.no;
  if (out !== undefined && result.options.length > 0) {
    await writeOutput(out, `${JSON.stringify(result)}\n`);
    console.error(`Wrote ${out}`);
  }
}

function withFlagsNamed<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.faults.map((fault) => ({
        ...fault,
        path: [],
        place: `--${FLAG_NAMES[fault.path[0]] ?? fault.path[0]}`,
      })),
    );
  }
}

async function studyUntilInterrupted(
  scenario: Scenario,
  options: StudyQuestion,
  limitSeconds?: number,
): Promise<StudyResult> {
  const { study } = await import('../threads/study.js');
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  // The limit is for the whole command, but a slow start must not take all of a short one.
  const timeLimitSeconds = limitSeconds && Math.max(limitSeconds / 2, limitSeconds - process.uptime());
  return study(
    scenario,
    { ...options, timeLimitSeconds },
    { signal: interruption.signal, onUpdate: studyProgress() },
  );
}
