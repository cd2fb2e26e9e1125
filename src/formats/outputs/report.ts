import { clock as duration } from '../../model/words';
import { markup, type Markup } from '../markup';
import type { Sheet } from '../tables/write-workbook';
import { frontChart, type Front } from './front-chart';
import { networkMap } from './map';
import { htmlPage, htmlTable, violationsAlert } from './page';
import { conflictsSheet, tripsSheet, troubleSheets, workSheets } from './schedule-sheets';
import { timeDistanceDiagram } from './time-distance';
import type { Timetable } from './timetable';

/** One HTML file that needs nothing else. */
export function report(timetable: Timetable, { front, route }: { front?: Front; route?: string[] }): string {
  const { scenario, network, result, clock, isDriven } = timetable;
  const figures: [string, string | number | false | undefined][] = [
    ['Makespan', duration(result.makespanSeconds)],
    [
      timetable.activities.length > 0 ? 'Last work ends' : 'Last arrival',
      clock.isClockTime && clock.time(result.makespanSeconds),
    ],
    [
      'Lower bound with no conflict',
      front?.lowerBoundSeconds !== undefined && duration(front.lowerBoundSeconds),
    ],
    ['Conflicts', result.conflicts.total],
    ['Late in all', result.lateSeconds > 0 && duration(result.lateSeconds)],
    ['Trips', timetable.trips.length],
    ['Vehicles', timetable.tripsByVehicle.size],
    ['Total trip time', duration(result.totalTripSeconds)],
  ];
  const shown = figures.map(
    ([name, value]) => value !== false && markup`<div><dt>${name}</dt><dd>${value}</dd></div>`,
  );
  return htmlPage(
    scenario.name,
    markup`<h1>${scenario.name}</h1>
<p class="note">${isDriven ? 'The shift as it was driven.' : 'The planned schedule.'} ${clock.note}</p>
${violationsAlert(timetable)}
<dl class="figures">${shown}</dl>
${troubleSheets(timetable).map(section)}
${front && frontChart(front, result)}
${networkMap('Network', network, result.conflictList)}
${timeDistanceDiagram(timetable, route, true)}
<h2>Conflicts</h2>
${result.conflicts.total > 0 ? htmlTable(conflictsSheet(timetable)) : markup`<p>There are none.</p>`}
${[...workSheets(timetable), tripsSheet(timetable)].map(section)}`,
  );
}

function section(sheet: Sheet): Markup {
  return markup`<h2>${sheet.name}</h2>\n${htmlTable(sheet)}\n`;
}
