// A schedule with all that the sheets, diagrams and reports say about it.
import { checkSchedule, type CheckResult } from '../../model/check';
import { groupBy, indexById } from '../../model/collections';
import { countConflicts, type Conflict } from '../../model/conflict';
import { InputError } from '../../model/fault';
import { findConflicts } from '../../model/find-conflicts';
import { Network } from '../../model/network';
import type { Restriction } from '../../model/restriction';
import type { Scenario } from '../../model/scenario';
import { startSeconds, type Movement, type Schedule, type Visit } from '../../model/schedule';
import { stopLineWaits } from '../../model/stop-lines';
import { tripsOf } from '../../model/trips';
import { quoted } from '../findings';
import { shiftClock, type ShiftClock } from './shift-clock';

export interface Call extends Visit {
  isSite: boolean;
  /** The wait at the stop line before this arrival. In a shift as driven, it can't be told from slow driving. */
  stopLineSeconds?: number;
}

export interface TimetableTrip extends Movement {
  site: string;
  visits: Call[];
}

/** A shift's conflicts depend on when roads were narrowed, so either they or the restrictions are given. */
export interface Driven {
  conflictList?: Conflict[];
  restrictions?: Restriction[];
}

export interface Timetable {
  scenario: Scenario;
  network: Network;
  /** Each vehicle's trips in driving order, and the vehicles in the scenario's. */
  tripsByVehicle: Map<string, TimetableTrip[]>;
  trips: TimetableTrip[];
  result: CheckResult;
  clock: ShiftClock;
  /** It is what vehicles really did, which the hard rules don't bind. */
  isDriven: boolean;
}

export function timetableOf(
  scenario: Scenario,
  schedule: Schedule,
  { startsAt, driven }: { startsAt?: string; driven?: Driven },
): Timetable {
  const network = new Network(scenario);
  const vehicles = indexById(scenario.vehicles);
  const planned = tripsOf(scenario, schedule);
  const all = schedule.trips.map((entry, at): TimetableTrip => {
    const trip = planned[at];
    const vehicle = vehicles.get(entry.vehicle ?? trip?.vehicle ?? '');
    const stranger = entry.visits.find(({ node }) => !network.hasNode(node));
    if (!vehicle || stranger) {
      const what = stranger ? `node ${quoted(stranger.node)}` : `vehicle for the trip ${quoted(entry.id)}`;
      throw InputError.of('WRONG_SCENARIO', `This schedule is not for this scenario, which has no ${what}.`);
    }
    const site = trip?.site ?? scenario.demands.find(({ id }) => id === entry.demand)?.site ?? '';
    const siteIndex = entry.visits.findIndex(({ node }) => node === site);
    const waits =
      trip && !driven
        ? stopLineWaits(network, scenario.rules.timeStepSeconds, { trip, vehicle, visits: entry.visits })
        : [];
    const visits = entry.visits.map((visit, index) => ({
      ...visit,
      isSite: index === siteIndex,
      stopLineSeconds: waits[index],
    }));
    return { ...entry, vehicle: vehicle.id, site, visits };
  });
  const begun = all
    .filter(({ visits }) => visits.length > 0)
    .sort((a, b) => startSeconds(a) - startSeconds(b));
  const groups = groupBy(begun, ({ vehicle }) => vehicle);
  const tripsByVehicle = new Map(
    scenario.vehicles.flatMap(({ id }) => (groups.has(id) ? [[id, groups.get(id)!] as const] : [])),
  );
  const result = checkSchedule(scenario, schedule, network);
  if (driven) {
    const conflictList =
      driven.conflictList ?? findConflicts(network, scenario.rules, all, driven.restrictions);
    Object.assign(result, { violations: [], conflictList, conflicts: countConflicts(conflictList) });
  }
  return {
    scenario,
    network,
    tripsByVehicle,
    trips: [...tripsByVehicle.values()].flat(),
    result,
    clock: shiftClock(startsAt, scenario.timeZone),
    isDriven: driven !== undefined,
  };
}
