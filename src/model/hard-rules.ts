// The hard rules of a whole schedule. Those of a single trip are in trip-rules.ts.
import { groupBy, indexById } from './collections';
import type { Network } from './network';
import type { Rules, Scenario, Trip } from './scenario';
import { endSeconds, startSeconds, type Schedule, type ScheduledTrip } from './schedule';
import { describeTrip, tripViolations } from './trip-rules';
import { meetsDemand, tripsOf } from './trips';
import type { HardRule, Violation } from './violation';
import { clock } from './words';

interface Timed {
  trip: Trip;
  entry: ScheduledTrip;
  /** Its place in the scenario's list; absent for a trip that is made for a demand. */
  rank?: number;
}

export function findViolations(scenario: Scenario, network: Network, schedule: Schedule): Violation[] {
  const ranks = new Map(scenario.trips.map((trip, rank) => [trip.id, rank]));
  const vehicles = indexById(scenario.vehicles);
  const trips = tripsOf(scenario, schedule);
  const known = schedule.trips.flatMap((entry, at): Timed[] => {
    const trip = trips[at];
    return trip ? [{ trip, entry, rank: ranks.get(trip.id) }] : [];
  });
  const timed = known.filter(({ entry }) => entry.visits.length > 0);
  return [
    ...listViolations(scenario, schedule, trips),
    ...demandViolations(scenario, known),
    ...known.flatMap(({ trip, entry }) =>
      tripViolations(network, scenario.rules, trip, vehicles.get(trip.vehicle)!, entry.visits),
    ),
    ...timed.flatMap((one) => windowViolations(scenario.rules, one)),
    ...[...groupBy(timed, ({ trip }) => trip.vehicle).values()].flatMap(turnaroundViolations),
    ...[...groupBy(timed, ({ trip }) => trip.from).values()].flatMap((starts) => [
      ...gapViolations(scenario.rules, starts),
      ...(scenario.rules.fixedDepartureOrder ? orderViolations(starts) : []),
    ]),
  ];
}

function listViolations(scenario: Scenario, schedule: Schedule, trips: (Trip | undefined)[]): Violation[] {
  const violations: Violation[] = [];
  const report = (trip: string, what: string): number =>
    violations.push({ rule: 'trips', message: `Trip ${trip} ${what}.`, trip });
  const entries = groupBy(schedule.trips, ({ id }) => id);
  for (const { id } of scenario.trips) if (!entries.has(id)) report(id, 'is missing from the schedule');
  for (const [id, { length }] of entries) if (length > 1) report(id, `appears ${length} times`);
  schedule.trips.forEach(({ id, vehicle, demand }, at) => {
    const trip = trips[at];
    if (!trip && (demand === undefined || vehicle === undefined)) {
      report(id, 'is not in the scenario, and does not name both a demand and a vehicle');
    } else if (!trip && !scenario.demands.some((other) => other.id === demand)) {
      report(id, `is made for demand ${demand}, which is not in the scenario`);
    } else if (!trip) {
      report(
        id,
        `gives demand ${demand} to ${vehicle}, which is not a vehicle of its kind with a capacity and a home`,
      );
    } else if (vehicle !== undefined && vehicle !== trip.vehicle) {
      report(id, `is driven by ${vehicle}, but is listed for ${trip.vehicle}`);
    }
  });
  return violations;
}

function demandViolations(scenario: Scenario, known: Timed[]): Violation[] {
  const vehicles = indexById(scenario.vehicles);
  const made = groupBy(known, ({ entry, rank }) => (rank === undefined ? entry.demand : undefined));
  return scenario.demands.flatMap((demand): Violation[] => {
    const carried = (made.get(demand.id) ?? []).reduce(
      (sum, { trip }) => sum + vehicles.get(trip.vehicle)!.capacity!,
      0,
    );
    if (meetsDemand(demand, carried)) return [];
    const message = `Demand ${demand.id} needs ${demand.quantity} at ${demand.site}, but its trips carry ${carried}.`;
    return [{ rule: 'demand', message, node: demand.site }];
  });
}

function windowViolations({ horizonSeconds = Infinity }: Rules, timed: Timed): Violation[] {
  const { trip, entry } = timed;
  const violations: Violation[] = [];
  if (startSeconds(entry) < trip.earliestStartSeconds) {
    violations.push(
      badStart('earliestStart', timed, `before its earliest start, ${clock(trip.earliestStartSeconds)}`),
    );
  }
  const atSeconds = endSeconds(entry);
  if (atSeconds > horizonSeconds) {
    const message = `At ${clock(atSeconds)}, ${describeTrip(trip)} ends at ${trip.to}, after the horizon, ${clock(horizonSeconds)}.`;
    violations.push({ rule: 'horizon', message, trip: trip.id, node: trip.to, atSeconds });
  }
  return violations;
}

/** A vehicle drives its listed trips first, in their order, and then those made for demands. */
function turnaroundViolations(own: Timed[]): Violation[] {
  const inOrder = [...listedOrder(own), ...startOrder(own.filter(({ rank }) => rank === undefined))];
  return successive(inOrder).flatMap(([before, next]) => {
    const readySeconds = endSeconds(before.entry) + before.trip.turnaroundSeconds;
    if (startSeconds(next.entry) >= readySeconds) return [];
    return badStart(
      'turnaround',
      next,
      `but the vehicle is not free from trip ${before.trip.id} until ${clock(readySeconds)}`,
    );
  });
}

function gapViolations(rules: Rules, starts: Timed[]): Violation[] {
  const { minDepartureGapSeconds, maxDepartureGapSeconds = Infinity } = rules;
  return successive(startOrder(starts)).flatMap(([before, next]) => {
    const gapSeconds = startSeconds(next.entry) - startSeconds(before.entry);
    if (minDepartureGapSeconds <= gapSeconds && gapSeconds <= maxDepartureGapSeconds) return [];
    const limit =
      gapSeconds < minDepartureGapSeconds
        ? `least ${minDepartureGapSeconds}`
        : `most ${maxDepartureGapSeconds}`;
    return badStart(
      'departureGap',
      next,
      `${gapSeconds} s after trip ${before.trip.id}; the gap must be at ${limit} s`,
    );
  });
}

function orderViolations(starts: Timed[]): Violation[] {
  return successive(listedOrder(starts))
    .filter(([before, next]) => startSeconds(next.entry) < startSeconds(before.entry))
    .map(([before, next]) =>
      badStart('departureOrder', next, `before trip ${before.trip.id}, which is listed first`),
    );
}

function badStart(rule: HardRule, { trip, entry }: Timed, why: string): Violation {
  const atSeconds = startSeconds(entry);
  const message = `At ${clock(atSeconds)}, ${describeTrip(trip)} starts from ${trip.from}, ${why}.`;
  return { rule, message, trip: trip.id, node: trip.from, atSeconds };
}

function listedOrder(trips: Timed[]): Timed[] {
  return trips.filter(({ rank }) => rank !== undefined).sort((a, b) => a.rank! - b.rank!);
}

function startOrder(trips: Timed[]): Timed[] {
  return trips.toSorted((a, b) => startSeconds(a.entry) - startSeconds(b.entry));
}

function successive<Item>(items: Item[]): [Item, Item][] {
  return items.slice(1).map((item, at) => [items[at], item]);
}
