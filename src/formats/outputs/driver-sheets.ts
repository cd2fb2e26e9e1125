// A page for each driver, with only the moments at which there is something to do.
import { startSeconds } from '../../model/schedule';
import { counted, describeConflict, duration, listed } from '../../model/words';
import { markup, type Content, type Markup } from '../markup';
import { htmlPage, htmlTable, violationsAlert } from './page';
import { activitiesSheet, DEADLINE_NAMES } from './schedule-sheets';
import type { Call, Timetable, TimetableTrip } from './timetable';

interface Cue {
  atSeconds: number;
  text: Markup;
}

export function driverSheets(timetable: Timetable): string {
  const { scenario, tripsByVehicle, clock } = timetable;
  const closures = closuresTable(timetable);
  const sheets = [...tripsByVehicle].map(
    ([vehicle, trips]) => markup`<section class="driver">
<h1>Vehicle ${vehicle}</h1>
<p class="note">${scenario.name} · ${counted(trips.length, 'trip')}${timetable.isDriven && ', as driven'} · ${clock.note}</p>
${violationsAlert(timetable)}${dayNotes(timetable, vehicle)}${trips.map((trip) => tripTable(timetable, trip))}${closures}</section>\n`,
  );
  return htmlPage(
    `Driver sheets: ${scenario.name}`,
    sheets.length > 0 ? sheets : markup`<p>No vehicle has a trip.</p>`,
  );
}

function dayNotes({ scenario, tripsByVehicle, network, clock }: Timetable, vehicle: string): Content {
  const start = network.node(tripsByVehicle.get(vehicle)![0].visits[0].node);
  const breaks = scenario.vehicles.find(({ id }) => id === vehicle)?.offDuty ?? [];
  const spans = breaks.map(
    ({ fromSeconds, toSeconds }) => `from ${clock.time(fromSeconds)} to ${clock.time(toSeconds)}`,
  );
  return [
    start.kind !== 'portal' && markup`<p>The vehicle starts the shift at <strong>${start.id}</strong>.</p>`,
    spans.length > 0 && markup`<p>Off duty ${listed(spans)}.</p>`,
  ];
}

function closuresTable(timetable: Timetable): Content {
  const activities = timetable.activities.filter(({ activity }) => activity.closes?.length);
  if (activities.length === 0) return false;
  return markup`<h2>Closed roads</h2>
<p class="note">A road opens when the controller says so, not by the clock.</p>
${htmlTable(activitiesSheet({ ...timetable, activities }))}`;
}

function tripTable(timetable: Timetable, trip: TimetableTrip): Markup {
  const { result, clock } = timetable;
  const dangers = result.conflictList
    .filter(({ tripIds }) => tripIds.includes(trip.id))
    .map((conflict) => ({
      atSeconds: conflict.atSeconds,
      text: markup`<strong>Take care:</strong> ${describeConflict(conflict)}.`,
    }));
  const overruns = result.lateness
    .filter((overrun) => overrun.trip === trip.id)
    .map(({ atSeconds, deadline, lateSeconds }) => ({
      atSeconds,
      text: markup`<strong>Late:</strong> ${DEADLINE_NAMES[deadline]}, by ${duration(lateSeconds)}.`,
    }));
  const rows = [...cuesOf(timetable, trip), ...dangers, ...overruns]
    .sort((a, b) => a.atSeconds - b.atSeconds)
    .map(
      ({ atSeconds, text }) =>
        markup`<tr><td class="time">${clock.time(atSeconds)}</td><td>${text}</td></tr>\n`,
    );
  const date = clock.date(startSeconds(trip));
  const notes = [
    date !== clock.date(0) && `On ${date}.`,
    trip.after.length > 0 && `Its work begins only after ${listed(trip.after)}.`,
  ].map((note) => note && markup`<p class="note">${note}</p>`);
  const warnings = result.warnings.map(
    (warning) => warning.trip === trip.id && markup`<p class="alert">${warning.message}</p>`,
  );
  return markup`<h2>${titleOf(trip)}</h2>\n${notes}${warnings}<table>${rows}</table>\n`;
}

function titleOf({ id, stops, visits }: TimetableTrip): string {
  return stops.length > 0 ? `Trip ${id} to ${listed(stops)}` : `Transfer ${id} to ${visits.at(-1)?.node}`;
}

function cuesOf(timetable: Timetable, trip: TimetableTrip): Cue[] {
  const { network, clock } = timetable;
  const calls = trip.visits;
  const halts = (call: Call): boolean =>
    call.stop !== undefined || call.depart > call.arrive || call === calls.at(-1);
  const goOn = (from: number, verb: string, atSeconds: number): Cue => {
    const end = calls.findIndex((call, at) => at > from && (halts(call) || call.stopLineSeconds));
    // Only at a fork is there a way to choose.
    const forks = calls.slice(from + 1, end).filter(({ node }) => network.touching(node).length > 2);
    const via =
      forks.length > 0 && markup` <span class="note">via ${forks.map(({ node }) => node).join(', ')}</span>`;
    return {
      atSeconds,
      text: markup`${verb} <strong>${calls[from].node}</strong> for <strong>${calls[end].node}</strong>${via}`,
    };
  };
  return calls.flatMap((call, at): Cue[] => {
    const { node, arrive, depart, stop, stopLineSeconds: waitSeconds = 0 } = call;
    const cues: Cue[] = [];
    if (waitSeconds > 0)
      cues.push({
        atSeconds: arrive - waitSeconds,
        text: markup`<strong>WAIT</strong> at the stop line before ${node}, until ${clock.time(arrive)}`,
      });
    if (at === calls.length - 1)
      return [...cues, { atSeconds: arrive, text: lastArrival(timetable, trip, call) }];
    if (stop) cues.push({ atSeconds: arrive, text: stopArrival(timetable, trip, stop) });
    else if (depart > arrive)
      cues.push({
        atSeconds: arrive,
        text: markup`<strong>WAIT</strong> in ${node}, until ${clock.time(depart)}`,
      });
    if (at === 0 || halts(call)) cues.push(goOn(at, 'Leave', depart));
    else if (waitSeconds > 0) cues.push(goOn(at, 'Go on through', depart));
    return cues;
  });
}

function stopArrival(
  { clock }: Timetable,
  { hasSite, stops }: TimetableTrip,
  stop: NonNullable<Call['stop']>,
): Markup {
  const { node, number, work, dueSeconds, notBeforeSeconds } = stop;
  if (hasSite) return markup`Arrive at the site <strong>${node}</strong>`;
  const notes = [
    work,
    dueSeconds !== undefined && `due by ${clock.time(dueSeconds)}`,
    notBeforeSeconds && `leave no sooner than ${clock.time(notBeforeSeconds)}`,
  ].flatMap((note) => note || []);
  return markup`Stop ${number} of ${stops.length}: <strong>${node}</strong>${notes.length > 0 && ` (${notes.join('; ')})`}`;
}

function lastArrival(
  { stays, network, clock }: Timetable,
  { vehicle }: TimetableTrip,
  { node, arrive }: Call,
): Markup {
  const stay = stays.find(
    (other) => other.vehicle === vehicle && other.node === node && other.arrive === arrive,
  );
  const verb = network.node(node).kind === 'parking' ? 'park' : 'stay';
  return markup`Arrive at <strong>${node}</strong>${stay && `, and ${verb} there${stay.depart < Infinity ? ` until ${clock.time(stay.depart)}` : ''}`}`;
}
