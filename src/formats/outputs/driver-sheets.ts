// A page for each driver, with only the moments at which there is something to do.
import { counted, describeConflict } from '../../model/words';
import { markup, type Markup } from '../markup';
import { htmlPage, violationsAlert } from './page';
import type { Call, Timetable, TimetableTrip } from './timetable';

interface Step {
  atSeconds: number;
  text: Markup;
}

export function driverSheets(timetable: Timetable): string {
  const { scenario, tripsByVehicle, clock } = timetable;
  const sheets = [...tripsByVehicle].map(
    ([vehicle, trips]) => markup`<section class="driver">
<h1>Vehicle ${vehicle}</h1>
<p class="note">${scenario.name} · ${counted(trips.length, 'trip')}${timetable.isDriven && ', as driven'} · ${clock.note}</p>
${violationsAlert(timetable)}${trips.map((trip) => tripTable(timetable, trip))}</section>\n`,
  );
  return htmlPage(
    `Driver sheets: ${scenario.name}`,
    sheets.length > 0 ? sheets : markup`<p>No vehicle has a trip.</p>`,
  );
}

function tripTable(timetable: Timetable, trip: TimetableTrip): Markup {
  const dangers = timetable.result.conflictList
    .filter(({ tripIds }) => tripIds.includes(trip.id))
    .map((conflict) => ({
      atSeconds: conflict.atSeconds,
      text: markup`<strong>Take care:</strong> ${describeConflict(conflict)}.`,
    }));
  const rows = [...stepsOf(timetable, trip.visits), ...dangers]
    .sort((a, b) => a.atSeconds - b.atSeconds)
    .map(
      ({ atSeconds, text }) =>
        markup`<tr><td class="time">${timetable.clock.time(atSeconds)}</td><td>${text}</td></tr>\n`,
    );
  return markup`<h2>Trip ${trip.id} to ${trip.site}</h2>\n<table>${rows}</table>\n`;
}

function stepsOf({ network, clock }: Timetable, calls: Call[]): Step[] {
  const stops = (call: Call): boolean => call.isSite || call.depart > call.arrive || call === calls.at(-1);
  const goOn = (from: number, verb: string, atSeconds: number): Step => {
    const end = calls.findIndex((call, at) => at > from && (stops(call) || call.stopLineSeconds));
    // Only at a fork is there a way to choose.
    const forks = calls.slice(from + 1, end).filter(({ node }) => network.touching(node).length > 2);
    const via =
      forks.length > 0 && markup` <span class="note">via ${forks.map(({ node }) => node).join(', ')}</span>`;
    return {
      atSeconds,
      text: markup`${verb} <strong>${calls[from].node}</strong> for <strong>${calls[end].node}</strong>${via}`,
    };
  };
  return calls.flatMap((call, at): Step[] => {
    const { node, arrive, depart, isSite, stopLineSeconds: waitSeconds = 0 } = call;
    const steps: Step[] = [];
    if (waitSeconds > 0)
      steps.push({
        atSeconds: arrive - waitSeconds,
        text: markup`<strong>WAIT</strong> at the stop line before ${node}, until ${clock.time(arrive)}`,
      });
    if (at === calls.length - 1)
      return [...steps, { atSeconds: arrive, text: markup`Arrive at <strong>${node}</strong>` }];
    if (isSite) steps.push({ atSeconds: arrive, text: markup`Arrive at the site <strong>${node}</strong>` });
    else if (depart > arrive)
      steps.push({
        atSeconds: arrive,
        text: markup`<strong>WAIT</strong> in ${node}, until ${clock.time(depart)}`,
      });
    if (at === 0 || stops(call)) steps.push(goOn(at, 'Leave', depart));
    else if (waitSeconds > 0) steps.push(goOn(at, 'Go on through', depart));
    return steps;
  });
}
