import { clock as duration } from '../../model/words';
import { markup } from '../markup';
import { frontChart, type Front } from './front-chart';
import { networkMap } from './map';
import { htmlPage, htmlTable, violationsAlert } from './page';
import { conflictsSheet, tripsSheet } from './schedule-sheets';
import { timeDistanceDiagram } from './time-distance';
import type { Timetable } from './timetable';

/** One HTML file that needs nothing else. */
export function report(timetable: Timetable, { front, route }: { front?: Front; route?: string[] }): string {
  const { scenario, network, result, clock, isDriven } = timetable;
  const figures: [string, string | number | false | undefined][] = [
    ['Makespan', duration(result.makespanSeconds)],
    ['Last arrival', clock.isClockTime && clock.time(result.makespanSeconds)],
    [
      'Lower bound with no conflict',
      front?.lowerBoundSeconds !== undefined && duration(front.lowerBoundSeconds),
    ],
    ['Conflicts', result.conflicts.total],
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
${front && frontChart(front, result)}
${networkMap('Network', network, result.conflictList)}
${timeDistanceDiagram(timetable, route, true)}
<h2>Conflicts</h2>
${result.conflicts.total > 0 ? htmlTable(conflictsSheet(timetable)) : markup`<p>There are none.</p>`}
<h2>Trips</h2>
${htmlTable(tripsSheet(timetable))}`,
  );
}
