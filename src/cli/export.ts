import { Argument, Option, type Command } from 'commander';
import { z } from 'zod';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS, type ExportFormatName } from '../formats/export-formats';
import { writeExport, type ExportSubject } from '../formats/write-export';
import { checkSchedule } from '../model/check';
import { CONFLICT_KINDS } from '../model/conflict';
import { InputError } from '../model/fault';
import { parseSchedule } from '../model/parse-schedule';
import type { Scenario } from '../model/scenario';
import { idShape, isRecord, parseShape } from '../model/shape';
import { counted } from '../model/words';
import { loadFiles, loadJson } from './inputs';
import { checkWritable, writeOutput } from './out-file';
import { table } from './output';
import { addReadFlags, commaList, SCENARIO_FILES, type ReadFlags } from './read-flags';

interface Flags extends ReadFlags, Pick<ExportSubject, 'startsAt' | 'route'> {
  schedule?: string;
  driven?: string;
  point?: string;
  out?: string;
}

export function addExportCommand(program: Command): void {
  const formats = EXPORT_FORMAT_NAMES.map((name) => [name, EXPORT_FORMATS[name].description]);
  const command = program
    .command('export')
    .description('write a scenario, schedule or shift as a table, picture or page')
    .addArgument(new Argument('<format>', 'what to write').choices(EXPORT_FORMAT_NAMES))
    .argument('[scenario...]', SCENARIO_FILES)
    .option('--schedule <file>', 'a schedule, or the output of `adit plan`')
    .option('--point <n>', "which of a plan's schedules, from 1 for the fewest conflicts (default: 1)")
    .addOption(
      new Option('--driven <file>', 'a shift as driven, such as the output of `adit simulate`').conflicts([
        'schedule',
        'point',
      ]),
    )
    .option('--starts-at <time>', 'for clock times: 07:00, or with its date, "2027-03-01 07:00"')
    .option('--route <nodes>', 'nodes that the diagram runs through, separated by commas', commaList)
    .option('--out <file>', 'write it there, and not to standard output')
    .addHelpText('after', `\n${table(['Format', 'What it is'], formats)}`);
  addReadFlags(command).action(runExport);
}

async function runExport(format: ExportFormatName, paths: string[], flags: Flags): Promise<void> {
  const { schedule, driven, out, startsAt, route } = flags;
  const { needs, suffix } = EXPORT_FORMATS[format];
  const lacks = (what: string): InputError => InputError.of('USAGE', `${format} needs ${what}.`);
  if (needs !== 'nothing' && paths.length === 0) throw lacks("the scenario's files");
  if (needs === 'schedule' && (schedule ?? driven) === undefined) throw lacks('--schedule or --driven');
  if (needs === 'front' && schedule === undefined) throw lacks('--schedule, with the output of `adit plan`');
  if (out !== undefined) await checkWritable(out, paths.concat(schedule ?? [], driven ?? []));
  else if (suffix.endsWith('.xlsx') && process.stdout.isTTY) throw lacks('--out, as a workbook is not text');

  const reading =
    paths.length > 0 ? await loadFiles(paths, { ...flags, allowUnmeetableGaps: true }) : undefined;
  const timing = reading && (await loadTiming(reading.scenario, flags));
  const content = writeExport(format, { scenario: reading?.scenario, ...timing, startsAt, route });
  if (out === undefined) process.stdout.write(content);
  else {
    await writeOutput(out, content);
    console.error(`Wrote ${out}`);
  }
}

const planShape = z.object({ front: z.array(z.unknown()), lowerBoundSeconds: z.number().optional() });
const drivenShape = z.object({
  conflictList: z
    .array(
      z.object({
        kind: z.enum(CONFLICT_KINDS),
        node: idShape,
        segment: z.object({ from: idShape, to: idShape }).optional(),
        atSeconds: z.number(),
        vehicleIds: z.array(idShape),
        tripIds: z.array(z.string()),
      }),
    )
    .optional(),
});

async function loadTiming(
  scenario: Scenario,
  { schedule: path, driven, point = '1' }: Flags,
): Promise<ExportSubject> {
  if (driven !== undefined)
    return loadJson(driven, (document) => ({
      schedule: parseSchedule(document),
      driven: parseShape(drivenShape, document),
    }));
  if (path === undefined) return {};
  const { schedules, plan } = await loadJson(path, (document) => {
    const first = parseSchedule(document);
    const plan = isRecord(document) && 'front' in document ? parseShape(planShape, document) : undefined;
    return { plan, schedules: plan?.front.map(parseSchedule) ?? [first] };
  });
  const schedule = schedules[Number(point) - 1];
  if (!schedule)
    throw InputError.of(
      'USAGE',
      `There is no point ${point}: ${path} holds ${counted(schedules.length, 'schedule')}.`,
    );
  // The figures are worked out again, as the scenario may have been changed since the plan was made.
  const points = schedules.map((each) => checkSchedule(scenario, each));
  const { length } = points[Number(point) - 1].violations;
  if (length > 0)
    console.error(
      `Warning: the schedule has ${counted(length, 'violation')} of the hard rules. See \`adit check\`.`,
    );
  return { schedule, front: plan && { points, lowerBoundSeconds: plan.lowerBoundSeconds } };
}
