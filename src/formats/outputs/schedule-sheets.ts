// A timetable as tables, for CSV, a workbook and the report.
import { groupBy } from '../../model/collections';
import { lateSecondsOf } from '../../model/lateness';
import { endSeconds, startSeconds } from '../../model/schedule';
import { CONFLICT_NAMES, describeConflict } from '../../model/words';
import type { CsvValue } from '../tables/write-csv';
import type { Sheet } from '../tables/write-workbook';
import type { Call, Timetable, TimetableTrip } from './timetable';

/** A title, and how a row gives its value. One that is `ifUsed` is left out where no row has a value for it. */
export type SheetColumn<Row> = [title: string, valueOf: (row: Row) => CsvValue, shown?: 'ifUsed'];

export function sheetOf<Row>(name: string, rows: readonly Row[], all: SheetColumn<Row>[]): Sheet {
  const columns = all.filter(
    ([, valueOf, shown]) => !shown || rows.some((row) => valueOf(row) !== undefined),
  );
  return {
    name,
    header: columns.map(([title]) => title),
    rows: rows.map((row) => columns.map(([, valueOf]) => valueOf(row))),
  };
}

/** A row for each node that each trip passes. */
export function visitsSheet({ trips, network, clock }: Timetable): Sheet {
  const rows = trips.flatMap((trip) =>
    trip.visits.map((call): Call & { trip: TimetableTrip } => ({ ...call, trip })),
  );
  const hasStops = trips.some(({ hasSite, stops }) => !hasSite && stops.length > 0);
  return sheetOf('Visits', rows, [
    ['Vehicle', ({ trip }) => trip.vehicle],
    ['Trip', ({ trip }) => trip.id],
    ['Node', ({ node }) => node],
    ['Kind', ({ node }) => network.node(node).kind],
    ['Arrive', ({ arrive }) => clock.time(arrive)],
    ['Depart', ({ depart }) => clock.time(depart)],
    ['Arrive (s)', ({ arrive }) => arrive],
    ['Depart (s)', ({ depart }) => depart],
    ['Stop line wait (s)', ({ stopLineSeconds }) => stopLineSeconds],
    ['Stop', ({ stop }) => (hasStops ? stop?.number : undefined), 'ifUsed'],
    ['Arrive (date and zone)', ({ arrive }) => clock.stamp(arrive), 'ifUsed'],
    ['Depart (date and zone)', ({ depart }) => clock.stamp(depart), 'ifUsed'],
  ]);
}

/** With several stops, it is at its "site" from reaching the first to leaving the last. */
export function tripsSheet({ trips, clock, result }: Timetable): Sheet {
  const late = groupBy(result.lateness, ({ trip }) => trip);
  const time = (seconds?: number): CsvValue => (seconds === undefined ? undefined : clock.time(seconds));
  return sheetOf('Trips', trips, [
    ['Vehicle', ({ vehicle }) => vehicle],
    ['Trip', ({ id }) => id],
    ['From', ({ visits }) => visits[0].node],
    ['Site', ({ stops }) => stops.join(', ') || '(transfer)'],
    ['To', ({ visits }) => visits.at(-1)?.node],
    ['Start', (trip) => time(startSeconds(trip))],
    ['At site', ({ visits }) => time(visits.find(({ stop }) => stop)?.arrive)],
    ['Leaves site', ({ visits }) => time(visits.findLast(({ stop }) => stop)?.depart)],
    ['End', (trip) => time(endSeconds(trip))],
    ['Duration (s)', (trip) => endSeconds(trip) - startSeconds(trip)],
    ['Late (s)', ({ id }) => lateSecondsOf(late.get(id) ?? []) || undefined, 'ifUsed'],
    ['Date', (trip) => clock.date(startSeconds(trip)), 'ifUsed'],
  ]);
}

export function conflictsSheet({ result, clock }: Timetable): Sheet {
  return sheetOf('Conflicts', result.conflictList, [
    ['Time', ({ atSeconds }) => clock.time(atSeconds)],
    ['Kind', ({ kind }) => CONFLICT_NAMES[kind]],
    ['Node', ({ node }) => node],
    ['What happens', describeConflict],
    ['Date', ({ atSeconds }) => clock.date(atSeconds), 'ifUsed'],
  ]);
}

export function activitiesSheet({ activities, clock }: Timetable): Sheet {
  return sheetOf('Activities', activities, [
    ['Activity', ({ activity }) => activity.id],
    ['Start', ({ sinceSeconds }) => clock.time(sinceSeconds)],
    ['End', ({ untilSeconds }) => clock.time(untilSeconds)],
    ['After', ({ activity }) => activity.after?.join(', '), 'ifUsed'],
    [
      'Closes',
      ({ activity }) => activity.closes?.map(({ from, to }) => `${from} – ${to}`).join(', '),
      'ifUsed',
    ],
    ['Date', ({ sinceSeconds }) => clock.date(sinceSeconds), 'ifUsed'],
  ]);
}

function stopsSheet({ trips, clock }: Timetable): Sheet {
  const rows = trips.flatMap((trip) =>
    trip.visits.flatMap(({ stop, ...visit }) => (stop && !trip.hasSite ? { ...visit, stop, trip } : [])),
  );
  return sheetOf('Stops', rows, [
    ['Vehicle', ({ trip }) => trip.vehicle],
    ['Trip', ({ trip }) => trip.id],
    ['Stop', ({ stop }) => stop.number],
    ['Node', ({ node }) => node],
    ['Arrive', ({ arrive }) => clock.time(arrive)],
    ['Depart', ({ depart }) => clock.time(depart)],
    ['Work', ({ stop }) => stop.work, 'ifUsed'],
    [
      'Due',
      ({ stop }) => (stop.dueSeconds === undefined ? undefined : clock.time(stop.dueSeconds)),
      'ifUsed',
    ],
    ['Date', ({ arrive }) => clock.date(arrive), 'ifUsed'],
  ]);
}

function parkingSheet({ stays, network, clock }: Timetable): Sheet {
  return sheetOf('Parking', stays, [
    ['Vehicle', ({ vehicle }) => vehicle],
    ['Node', ({ node }) => node],
    ['Kind', ({ node }) => network.node(node).kind],
    ['From', ({ arrive }) => clock.time(arrive)],
    ['Until', ({ depart }) => (depart < Infinity ? clock.time(depart) : 'the end')],
    ['Date', ({ arrive }) => clock.date(arrive), 'ifUsed'],
  ]);
}

export const DEADLINE_NAMES = {
  stopDue: 'the arrival',
  due: 'the end of the job',
  maxLoaded: 'emptying the load',
  maxGap: 'the next load',
};

function lateSheet({ result, clock }: Timetable): Sheet {
  return sheetOf('Late', result.lateness, [
    ['Time', ({ atSeconds }) => clock.time(atSeconds)],
    ['Trip', ({ trip }) => trip],
    ['Demand', ({ demand }) => demand, 'ifUsed'],
    ['Node', ({ node }) => node, 'ifUsed'],
    ['What is late', ({ deadline }) => DEADLINE_NAMES[deadline]],
    ['Late (s)', ({ lateSeconds }) => lateSeconds],
    ['Date', ({ atSeconds }) => clock.date(atSeconds), 'ifUsed'],
  ]);
}

function warningsSheet({ result }: Timetable): Sheet {
  return sheetOf('Warnings', result.warnings, [
    ['Trip', ({ trip }) => trip],
    ['Node', ({ node }) => node],
    ['Warning', ({ message }) => message],
  ]);
}

/** What is late and what to beware of, where there is any. */
export function troubleSheets(timetable: Timetable): Sheet[] {
  return withRows([lateSheet(timetable), warningsSheet(timetable)]);
}

/** Activities, stops and parking, where there are any. */
export function workSheets(timetable: Timetable): Sheet[] {
  return withRows([activitiesSheet(timetable), stopsSheet(timetable), parkingSheet(timetable)]);
}

function withRows(sheets: Sheet[]): Sheet[] {
  return sheets.filter(({ rows }) => rows.length > 0);
}

export function scheduleSheets(timetable: Timetable): Sheet[] {
  const { scenario, clock, isDriven } = timetable;
  const about = [
    [scenario.name],
    [isDriven ? 'The shift as it was driven.' : 'The planned schedule.'],
    [clock.note],
  ];
  return [
    tripsSheet(timetable),
    visitsSheet(timetable),
    conflictsSheet(timetable),
    ...troubleSheets(timetable),
    ...workSheets(timetable),
    { name: 'About', header: ['About'], rows: about },
  ];
}
