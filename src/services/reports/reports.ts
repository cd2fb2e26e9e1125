// The report of one shift, or of all that began in some days.
import type { ReportFigures } from '../../analysis/report/figures';
import {
  renamed,
  reportOf,
  type ShiftsReport,
  type ReportHeading,
  type ShiftKind,
} from '../../analysis/report/report';
import { EXPORT_FORMATS } from '../../formats/export-formats';
import { InputError } from '../../model/fault';
import { renamesSince, type NetworkRename } from '../../store/network-versions';
import { loadNetwork } from '../../store/networks';
import { loadFigures } from '../../store/reports/figures';
import { loadShift } from '../../store/shifts/shifts';
import { DAY_MS } from '../../store/telemetry/partitions';
import type { Dependencies } from '../dependencies';
import { fileTitle, type ExportedFile } from '../files/exports';
import { zoneOf } from '../telemetry/conflict-history';
import { actionsOf, type ListedShift } from './actions';
import { freshFigures, MOST_DAYS } from './figures';

export const MOST_SHIFTS = 1000;

export interface PeriodRequest {
  networkId: string;
  firstDay: string;
  lastDay: string;
  timeZone?: string | null;
  kind?: ShiftKind | null;
}

type Rename = (shift: ListedShift, figures: ReportFigures) => ReportFigures;

/** Nodes and vehicles have the ids of the shift's time. */
export async function shiftReport(
  deps: Dependencies,
  shiftId: string,
  timeZone?: string | null,
): Promise<ShiftsReport> {
  await deps.shiftRunners.settled(shiftId);
  const shift = await loadShift(deps.store, shiftId);
  const zone = await zoneOf(deps, shift.networkId, timeZone ?? undefined);
  return reportOn(deps, shift.networkId, { kind: kindOf(shift), timeZone: zone }, [shift]);
}

/** A shift counts whole, on the day that it starts. Nodes and vehicles have their present ids. */
export async function periodReport(deps: Dependencies, request: PeriodRequest): Promise<ShiftsReport> {
  const { networkId, firstDay, lastDay } = request;
  const timeZone = await zoneOf(deps, networkId, request.timeZone ?? undefined);
  const [firstMs, lastMs] = [dayMs(firstDay, 'firstDay'), dayMs(lastDay, 'lastDay')];
  if (lastMs < firstMs)
    throw InputError.of('INVALID_VALUE', '"lastDay" must not be before "firstDay".', ['lastDay']);
  if (lastMs - firstMs >= MOST_DAYS * DAY_MS)
    throw InputError.of('LIMIT_EXCEEDED', `A report covers ${MOST_DAYS} days at most.`, ['lastDay']);

  const kind = request.kind ?? 'real';
  const near = await deps.store.prisma.shift.findMany({
    where: { networkId, startsAt: { gte: new Date(firstMs - DAY_MS), lt: new Date(lastMs + 2 * DAY_MS) } },
    omit: { situation: true },
    include: {
      schedule: { select: { scenarioVersion: { select: { networkVersion: { select: { number: true } } } } } },
    },
    orderBy: { startsAt: 'asc' },
  });
  const days = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short' });
  const shifts = near.filter((shift) => {
    const day = days.format(shift.startsAt);
    return kindOf(shift) === kind && firstDay <= day && day <= lastDay;
  });
  if (shifts.length > MOST_SHIFTS)
    throw InputError.of(
      'LIMIT_EXCEEDED',
      `A report covers ${MOST_SHIFTS} shifts at most. Ask for fewer days.`,
      ['lastDay'],
    );

  const versions = new Map(
    shifts.map(({ id, schedule }) => [id, schedule.scenarioVersion.networkVersion.number]),
  );
  const edits = new Map<number, NetworkRename[][]>();
  for (const number of new Set(versions.values()))
    edits.set(number, await renamesSince(deps.store, networkId, number));
  const rename: Rename = ({ id }, figures) => {
    const since = edits.get(versions.get(id)!)!.filter((renames) => renames.length > 0);
    return renamed(figures, presentId(since, 'nodes'), presentId(since, 'vehicles'));
  };
  return reportOn(deps, networkId, { kind, timeZone, firstDay, lastDay }, shifts, rename);
}

export async function reportWorkbook(
  { fileThread }: Dependencies,
  report: ShiftsReport,
): Promise<ExportedFile> {
  const { name, kind, firstDay, lastDay, timeZone, shifts } = report;
  const when = firstDay
    ? `${firstDay}-to-${lastDay}`
    : fileTitle(shifts[0].startsAt.toLocaleString('sv', { timeZone }).slice(0, 16));
  return {
    name: `${fileTitle(name)}-${when}.${kind === 'real' ? 'report' : kind}.xlsx`,
    mediaType: EXPORT_FORMATS['schedule-xlsx'].mediaType,
    contentBase64: await fileThread.run('reportWorkbook', report),
  };
}

async function reportOn(
  deps: Dependencies,
  networkId: string,
  heading: Omit<ReportHeading, 'name'>,
  shifts: readonly ListedShift[],
  rename: Rename = (_, figures) => figures,
): Promise<ShiftsReport> {
  const { name } = await loadNetwork(deps.store, networkId);
  const kept = await loadFigures(
    deps.store,
    networkId,
    shifts.map(({ id }) => id),
  );
  const reported = [];
  for (const shift of shifts) {
    const { id: shiftId, startsAt, status, endReason } = shift;
    const figures = rename(shift, kept.get(shiftId) ?? (await freshFigures(deps, shift)));
    reported.push({ shiftId, startsAt, status, endReason: endReason ?? undefined, figures });
  }
  return reportOf({ name, ...heading }, reported, await actionsOf(deps.store, shifts));
}

function kindOf({ rehearsalSpeed, simulated }: ListedShift): ShiftKind {
  return rehearsalSpeed !== null ? 'rehearsal' : simulated ? 'simulated' : 'real';
}

function presentId(edits: readonly NetworkRename[][], list: NetworkRename['list']): (id: string) => string {
  return (old) =>
    edits.reduce((id, renames) => renames.find((one) => one.list === list && one.from === id)?.to ?? id, old);
}

function dayMs(day: string, name: string): number {
  const ms = /^[12]\d{3}-\d\d-\d\d$/.test(day) ? Date.parse(day) : NaN;
  if (!Number.isNaN(ms) && new Date(ms).toISOString().startsWith(day)) return ms;
  throw InputError.of('INVALID_VALUE', `"${name}" must be a date, such as 2027-03-01.`, [name]);
}
