// A scenario with more or fewer vehicles of one kind, and the same work.
import { groupBy } from '../model/collections';
import { InputError } from '../model/fault';
import { Network } from '../model/network';
import { compile } from '../model/problem/problem';
import { taskSeconds } from '../model/problem/tasks';
import type { Scenario, Trip, Vehicle, VehicleKind } from '../model/scenario';
import { beginsSeconds, timedTasksOf } from '../model/timed-tasks';
import { solve } from '../planning/solve';

export interface ResizedFleet {
  /** Its listed trips still name the old vehicles. */
  scenario: Scenario;
  /** For each vehicle of the kind, the old one that it is or is a copy of. */
  models: Map<string, Vehicle>;
}

/** Vehicles with one role can do each other's work. A tanker or an explosives truck has a role of its own. */
function roleOf({ demands }: Scenario, { id, alone = false }: Vehicle): string {
  return JSON.stringify([alone, demands.map(({ vehicles }) => vehicles?.includes(id))]);
}

/**
 * The commonest role gains or loses vehicles: the last go first, and new ones are copies of the others in turn. So each
 * fleet holds all of a smaller one.
 */
export function resizeFleet(base: Scenario, kind: VehicleKind, size: number): ResizedFleet {
  const own = base.vehicles.filter((vehicle) => vehicle.kind === kind);
  const roles = [...groupBy(own, (vehicle) => roleOf(base, vehicle)).values()];
  const commonest = (): Vehicle[] => roles.reduce((most, role) => (role.length > most.length ? role : most));
  const gone = new Set<string>();
  while (own.length - gone.size > size) gone.add(commonest().pop()!.id);

  const vehicles = base.vehicles.filter(({ id }) => !gone.has(id));
  const models = new Map(own.filter(({ id }) => !gone.has(id)).map((vehicle) => [vehicle.id, vehicle]));
  const network = new Network(base);
  for (let added = 0; models.size < size; added++) {
    const model = commonest()[added % commonest().length];
    const id = nextId(commonest().at(-1)!.id, vehicles);
    vehicles.push({ ...model, id, ...homeWithRoom(network, vehicles, model) });
    models.set(id, model);
  }
  const heirsOf = (old: string): string[] =>
    [...models].flatMap(([id, model]) => (model.id === old ? [id] : []));
  const demands = base.demands.map((demand) => {
    const heirs = demand.vehicles?.flatMap((id) => (own.some((one) => one.id === id) ? heirsOf(id) : [id]));
    if (heirs?.length === 0) {
      const message = `None of the vehicles that can serve "${demand.id}" is left.`;
      throw InputError.of('NO_VEHICLE', message, ['fleet']);
    }
    return heirs ? { ...demand, vehicles: heirs } : demand;
  });
  return { scenario: { ...base, vehicles, demands }, models };
}

/** After `TRUCK-09` comes `TRUCK-10`, and after `Volvo`, `Volvo 2`. */
function nextId(last: string, vehicles: readonly Vehicle[]): string {
  const digits = /\d{1,9}$/.exec(last)?.[0];
  const stem = (digits ? last.slice(0, -digits.length) : `${last} `).slice(0, 190);
  for (let number = Number(digits ?? 1) + 1; ; number++) {
    const id = stem + String(number).padStart(digits?.length ?? 1, '0');
    if (!vehicles.some((vehicle) => vehicle.id === id)) return id;
  }
}

/** A new vehicle is kept in the yard once its model's parking place is full. */
function homeWithRoom(network: Network, vehicles: Vehicle[], { home }: Vehicle): Pick<Vehicle, 'home'> {
  if (home === undefined) return {};
  const isFull = vehicles.filter((other) => other.home === home).length >= network.standingCapacity(home);
  return { home: (isFull && portalOf(network)) || home };
}

function portalOf({ nodes }: Network): string | undefined {
  return nodes.find(({ kind }) => kind === 'portal')?.id;
}

/** Whether a vehicle, by the old one that it is a copy of, can take the place of another with no loss of load. */
export function standsInFor(base: Scenario, model: Vehicle, other: Vehicle): boolean {
  return roleOf(base, model) === roleOf(base, other) && (model.capacity ?? 0) >= (other.capacity ?? 0);
}

/** All listed trips. Those of the kind go, one after another, to the vehicle that would be done with each soonest. */
export function dealTrips(base: Scenario, kind: VehicleKind, { scenario, models }: ResizedFleet): Trip[] {
  const old = compile(base);
  const isDealt = (trip: Trip): boolean => old.vehicle(trip.vehicle).kind === kind;
  if (!base.trips.some(isDealt)) return base.trips;
  const hands = scenario.vehicles.flatMap((vehicle) => {
    const model = models.get(vehicle.id);
    const start = base.trips.find((trip) => trip.vehicle === model?.id)?.from ?? vehicle.home;
    // A new vehicle can't count on room where its model starts.
    const isCrowding =
      vehicle.id !== model?.id && start !== undefined && old.network.standingCapacity(start) < Infinity;
    const at = isCrowding ? (portalOf(old.network) ?? start) : start;
    return model ? [{ vehicle, model, at, freeSeconds: 0 }] : [];
  });
  return inWorkingOrder(base).map((trip) => {
    if (!isDealt(trip)) return trip;
    const offers = hands.map((hand) => {
      const endSeconds =
        Math.max(hand.freeSeconds, trip.earliestStartSeconds) + taskSeconds(old.taskOf(trip, hand.model));
      const drawbacks = [
        endSeconds === Infinity,
        !standsInFor(base, hand.model, old.vehicle(trip.vehicle)),
        (hand.at ?? trip.from) !== trip.from,
      ];
      return { hand, endSeconds, rank: drawbacks.reduce((rank, has) => 2 * rank + Number(has), 0) };
    });
    const [{ hand, endSeconds }] = offers.sort(
      (a, b) => a.rank - b.rank || a.endSeconds - b.endSeconds || a.hand.freeSeconds - b.hand.freeSeconds,
    );
    hand.at = trip.to;
    hand.freeSeconds = endSeconds + trip.turnaroundSeconds;
    return { ...trip, vehicle: hand.vehicle.id };
  });
}

/** That of a first plan, which no `after` goes against. A fixed order of departures is the order of the list. */
function inWorkingOrder(base: Scenario): Trip[] {
  if (base.rules.fixedDepartureOrder) return base.trips;
  const rules = { ...base.rules, horizonSeconds: undefined, maxConflicts: undefined };
  const [plan] = solve({ ...base, rules }, { iterations: 1 }).front;
  if (!plan) return base.trips;
  return timedTasksOf(compile(base), plan)
    .filter(({ rank }) => rank !== undefined)
    .sort((a, b) => beginsSeconds(a) - beginsSeconds(b))
    .map(({ task }) => task.trip);
}
