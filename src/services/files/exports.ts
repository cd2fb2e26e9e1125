import { EXPORT_FORMATS, type ExportFormatName } from '../../formats/export-formats';
import type { Front } from '../../formats/outputs/front-chart';
import type { ExportSubject } from '../../formats/write-export';
import { InputError } from '../../model/fault';
import { listed } from '../../model/words';
import { loadNetwork, networkContentOf } from '../../store/networks';
import { loadScenario } from '../../store/scenarios';
import { conflictCountsOf, loadSchedule } from '../../store/schedules';
import { loadShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import type { Dependencies } from '../dependencies';
import { loadRun, type Run } from '../runs/runs';
import { drivenSchedule } from '../shifts/driven';

const SOURCES = {
  networkId: ofNetwork,
  scenarioId: ofScenario,
  runId: ofRun,
  scheduleId: ofSchedule,
  shiftId: ofShift,
};
type SourceName = keyof typeof SOURCES;

export interface ExportRequest extends Partial<Record<SourceName, string | null>> {
  format: ExportFormatName;
  startsAt?: string | null;
  route?: string[] | null;
}

export interface ExportedFile {
  name: string;
  mediaType: string;
  contentBase64: string;
}

export async function exportFile(
  { store, fileThread }: Dependencies,
  request: ExportRequest,
): Promise<ExportedFile> {
  const { format, startsAt, route } = request;
  const names = Object.keys(SOURCES) as SourceName[];
  const [source, second] = names.filter((name) => request[name] != null);
  if (second) throw InputError.of('INVALID_VALUE', `Give only one of ${listed(names, 'or')}.`, [second]);
  const stored = source ? await SOURCES[source](store, request[source]!) : {};
  const subject = { ...stored, startsAt: startsAt ?? stored.startsAt, route: route ?? undefined };
  const { suffix, mediaType, needs } = EXPORT_FORMATS[format];
  return {
    name: `${fileTitle(needs === 'nothing' ? undefined : stored.scenario?.name)}.${suffix}`,
    mediaType,
    contentBase64: await fileThread.run('export', { format, subject }),
  };
}

/** Only what every file system takes. */
export function fileTitle(name = ''): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? ['adit'];
  return words.join('-').replace(/(?<=^.{60}).+/u, '');
}

async function ofNetwork(database: Database, id: string): Promise<ExportSubject> {
  const network = await loadNetwork(database, id);
  const { name, rules } = network;
  return {
    scenario: { formatVersion: 1, name, rules, ...networkContentOf(network), trips: [], demands: [] },
  };
}

async function ofScenario(database: Database, id: string): Promise<ExportSubject> {
  return { scenario: await loadScenario(database, id) };
}

async function ofRun(database: Database, id: string): Promise<ExportSubject> {
  const run = await loadRun(database, id);
  const [first] = run.schedules.toSorted((a, b) => conflictCountsOf(a).total - conflictCountsOf(b).total);
  if (!first) throw InputError.of('EMPTY_FRONT', 'This run has found no schedule.', ['runId']);
  const { scenario, schedule } = await loadSchedule(database, first.id);
  return { scenario, schedule, front: frontOf(run) };
}

async function ofSchedule(database: Database, id: string): Promise<ExportSubject> {
  const { scenario, schedule } = await loadSchedule(database, id);
  const row = await database.prisma.schedule.findUnique({ where: { id }, select: { runId: true } });
  return { scenario, schedule, front: row?.runId ? frontOf(await loadRun(database, row.runId)) : undefined };
}

async function ofShift(database: Database, id: string): Promise<ExportSubject> {
  const shift = await loadShift(database, id);
  const { scenario, trips, restrictions } = await drivenSchedule(database, shift);
  return { scenario, schedule: { trips }, driven: { restrictions }, startsAt: shift.startsAt.toISOString() };
}

function frontOf({ schedules, lowerBoundSeconds }: Run): Front {
  const points = schedules.map((row) => ({
    makespanSeconds: row.makespanSeconds,
    conflicts: conflictCountsOf(row),
  }));
  return { points, lowerBoundSeconds: lowerBoundSeconds ?? undefined };
}
