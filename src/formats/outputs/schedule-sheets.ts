// A timetable as tables, for CSV, a workbook and the report.
import { endSeconds, startSeconds } from '../../model/schedule';
import { CONFLICT_NAMES, describeConflict } from '../../model/words';
import type { Sheet } from '../tables/write-workbook';
import type { Timetable } from './timetable';

/** A row for each node that each trip passes. */
export function visitsSheet({ trips, network, clock }: Timetable): Sheet {
  return {
    name: 'Visits',
    header: [
      'Vehicle',
      'Trip',
      'Node',
      'Kind',
      'Arrive',
      'Depart',
      'Arrive (s)',
      'Depart (s)',
      'Stop line wait (s)',
    ],
    rows: trips.flatMap(({ id, vehicle, visits }) =>
      visits.map(({ node, arrive, depart, stopLineSeconds }) => [
        vehicle,
        id,
        node,
        network.node(node).kind,
        clock.time(arrive),
        clock.time(depart),
        arrive,
        depart,
        stopLineSeconds,
      ]),
    ),
  };
}

export function tripsSheet({ trips, clock }: Timetable): Sheet {
  return {
    name: 'Trips',
    header: [
      'Vehicle',
      'Trip',
      'From',
      'Site',
      'To',
      'Start',
      'At site',
      'Leaves site',
      'End',
      'Duration (s)',
    ],
    rows: trips.map((trip) => {
      const { id, vehicle, site, visits } = trip;
      const atSite = visits.find(({ isSite }) => isSite);
      const [start, end] = [startSeconds(trip), endSeconds(trip)];
      const times = [start, atSite?.arrive, atSite?.depart, end].map((seconds) =>
        seconds === undefined ? undefined : clock.time(seconds),
      );
      return [vehicle, id, visits[0].node, site, visits.at(-1)?.node, ...times, end - start];
    }),
  };
}

export function conflictsSheet({ result, clock }: Timetable): Sheet {
  return {
    name: 'Conflicts',
    header: ['Time', 'Kind', 'Node', 'What happens'],
    rows: result.conflictList.map((conflict) => [
      clock.time(conflict.atSeconds),
      CONFLICT_NAMES[conflict.kind],
      conflict.node,
      describeConflict(conflict),
    ]),
  };
}
