// The report of a shift or a period as tables, for a workbook.
import { CAUSES, TIME_USES } from '../../analysis/report/causes';
import type { VehicleTime } from '../../analysis/report/figures';
import type { ShiftsReport, Totals } from '../../analysis/report/report';
import { describeLateWork, describeLoads, placeOfLoss, USE_NAMES } from '../../analysis/report/words';
import type { Sheet } from '../tables/write-workbook';
import { sheetOf, type SheetColumn } from './schedule-sheets';

const KIND_NAMES = { real: 'Real', rehearsal: 'Rehearsed', simulated: 'Simulated' };
const STATUS_NAMES = { ACTIVE: 'Under way', FINISHED: 'Finished', CANCELLED: 'Ended' };

const minutes = (seconds: number): number => Math.round(seconds / 0.6) / 100;

const TOTALS: SheetColumn<Totals>[] = [
  ['Length (min)', ({ seconds }) => minutes(seconds)],
  ['Trips done', ({ trips }) => trips],
  ['Trips planned', ({ plannedTrips }) => plannedTrips],
  ['Loads of muck', ({ loads }) => loads],
  ['Loads planned', ({ plannedLoads }) => plannedLoads],
  ['Tonnes of muck', ({ tonnes }) => tonnes],
  ['Tonnes planned', ({ plannedTonnes }) => plannedTonnes],
  ['Faces waiting (min)', ({ faceWaitingSeconds }) => minutes(faceWaitingSeconds)],
  ['Lost (min)', ({ lostSeconds }) => minutes(lostSeconds)],
  ['Deadlines missed', ({ lateCount }) => lateCount],
];

export function reportSheets(report: ShiftsReport): Sheet[] {
  const { timeZone, shifts } = report;
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  const time = (at: Date): string => format.format(at);
  type Shift = ShiftsReport['shifts'][number];
  return [
    {
      name: 'Summary',
      header: ['What', 'Value'],
      rows: [
        ['Site', report.name],
        report.firstDay
          ? ['Days', `${report.firstDay} to ${report.lastDay}`]
          : ['Start', time(shifts[0].startsAt)],
        ['Time zone', timeZone],
        [`${KIND_NAMES[report.kind]} shifts`, shifts.length],
        ...TOTALS.map(([title, valueOf]) => [title, valueOf(report.totals)]),
      ],
    },
    sheetOf('Loads', report.faces, [
      ['Face', ({ node }) => node],
      ['What', describeLoads],
      ['Loads', ({ loads }) => loads],
      ['Loads planned', ({ plannedLoads }) => plannedLoads],
      ['Loads due by then', ({ dueLoads }) => dueLoads],
      ['Tonnes', ({ tonnes }) => tonnes],
      ['Tonnes planned', ({ plannedTonnes }) => plannedTonnes],
      ['Loads of unknown weight', ({ unweighedLoads }) => unweighedLoads || undefined, 'ifUsed'],
    ]),
    sheetOf('Vehicles', report.vehicles, [
      ['Vehicle', ({ vehicleId }) => vehicleId],
      ['Kind', ({ kind }) => kind],
      ['Trips', ({ trips }) => trips],
      ['Loads', ({ loads }) => loads],
      ['Tonnes', ({ tonnes }) => tonnes],
      ...TIME_USES.map((use): SheetColumn<VehicleTime> => [
        `${USE_NAMES[use]} (min)`,
        (row) => minutes(row[`${use}Seconds`]),
      ]),
      ['Total (min)', ({ totalSeconds }) => minutes(totalSeconds)],
      ['Of idle, turnaround (min)', ({ turnaroundSeconds }) => minutes(turnaroundSeconds)],
    ]),
    sheetOf('Faces waiting', report.faceWaits, [
      ['Face', ({ node }) => node],
      ['Waiting for a truck (min)', ({ waitingSeconds }) => minutes(waitingSeconds)],
      ['In the whole plan (min)', ({ plannedWaitingSeconds }) => minutes(plannedWaitingSeconds)],
      ['With a vehicle (min)', ({ servedSeconds }) => minutes(servedSeconds)],
    ]),
    sheetOf('Time lost', report.losses, [
      ['Place', placeOfLoss],
      ['Cause', ({ cause }) => CAUSES[cause].label],
      ['Counts as', ({ cause }) => USE_NAMES[CAUSES[cause].use]],
      ['Lost (min)', ({ seconds }) => minutes(seconds)],
      ['Times', ({ count }) => count],
    ]),
    sheetOf('Late', report.late, [
      ['Time', ({ at }) => time(at)],
      ['What', describeLateWork],
      ['Vehicle', ({ vehicleId }) => vehicleId],
      ['Place', ({ node }) => node],
      ['Late (min)', ({ lateSeconds }) => minutes(lateSeconds)],
    ]),
    sheetOf('Actions', report.actions, [
      ['Time', ({ at }) => time(at)],
      ['Who', ({ actor }) => actor],
      ['What', ({ description }) => description],
      ['Why', ({ reason }) => reason],
    ]),
    sheetOf('Shifts', shifts, [
      ['Start', ({ startsAt }) => time(startsAt)],
      ['State', ({ status }) => STATUS_NAMES[status]],
      ...TOTALS.map(([title, valueOf]): SheetColumn<Shift> => [title, ({ totals }) => valueOf(totals)]),
      ['Why it ended', ({ endReason }) => endReason],
    ]),
  ];
}
