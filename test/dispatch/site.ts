// Small sites, and a way to drive them by hand. Every segment is 100 m, which takes 10 s.
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { findConflicts } from '../../src/model/find-conflicts';
import { compile } from '../../src/model/problem/problem';
import { parseScenario } from '../../src/model/parse-scenario';
import { Drivers, driveUntil } from '../../src/simulation/rehearsal';

/** `roads` is such as `P=J J-S`, where `=` has two lanes and `-` one. P is the portal, S… a site, B… a bay, and N… parking. `work` overrides trips' fields. */
export function site(
  roads,
  trips,
  {
    vehicles = {},
    rules = {},
    nodes = {},
    segments = {},
    work = {},
    activities = undefined,
    demands = [],
  }: any = {},
) {
  const ends = roads.split(' ').map((road) => ({ road, ids: road.split(/[=-]/) }));
  const kinds = { P: 'portal', S: 'site', B: 'bay', N: 'parking' };
  return parseScenario({
    name: 'Test',
    rules,
    activities,
    demands,
    nodes: [...new Set<string>(ends.flatMap(({ ids }) => ids))].map((id) => ({
      id,
      kind: kinds[id[0]],
      ...nodes[id],
    })),
    segments: ends.map(({ road, ids: [from, to] }) => ({
      from,
      to,
      lengthMeters: 100,
      lanes: road.includes('=') ? 2 : 1,
      ...segments[road],
    })),
    vehicles: [...new Set([...Object.keys(trips).map((id) => id[0]), ...Object.keys(vehicles)])].map(
      (id) => ({ id, speedKph: 36, ...vehicles[id] }),
    ),
    trips: Object.entries<string>(trips).map(([id, plan]) => {
      const route = plan.split(' ').slice(1);
      const site = route.slice(1, -1).find((node) => node[0] === 'S');
      return {
        id,
        vehicle: id[0],
        from: route[0],
        to: route.at(-1),
        ...(site && !work[id]?.stops && { site, dwellSeconds: 20 }),
        ...work[id],
      };
    }),
  });
}

/** Each trip is its start and its route, such as `a1: '0 P J S J P'`, where `a` is the vehicle. Nobody waits. */
export function scheduleOf(trips) {
  return {
    trips: Object.entries<string>(trips).map(([id, plan]) => {
      const [start, ...route] = plan.split(' ');
      let seconds = Number(start) - 10;
      const visits = route.map((node, at) => ({
        node,
        arrive: (seconds += 10),
        depart: (seconds += node[0] === 'S' && at > 0 && at < route.length - 1 ? 20 : 0),
      }));
      return { id, visits };
    }),
  };
}

export function shiftOn(roads, trips, { start = {}, ...options }: any = {}) {
  const scenario = site(roads, trips, options);
  const dispatcher = Dispatcher.start(scenario, scheduleOf(trips), { nowSeconds: 0, ...start });
  return byHand(scenario, dispatcher);
}

export function placeOf(where): any {
  const [from, to, offset] = where.split(/[> ]/);
  return where === 'off' ? 'offNetwork' : to ? { from, to, offsetMeters: Number(offset) } : { node: from };
}

export function byHand(scenario, dispatcher: Dispatcher) {
  const trip = (id) => dispatcher.schedule().trips.find((one) => one.id === id);
  return {
    scenario,
    dispatcher,
    trip,
    routeOf: (id) =>
      trip(id)
        ?.visits.map(({ node }) => node)
        .join(' '),
    told: (vehicleId) => dispatcher.instruction(vehicleId),
    alertKeys: () => dispatcher.alerts().map(({ key }) => key),
    conflicts: () => findConflicts(compile(scenario, dispatcher.restrictions()), dispatcher.schedule().trips),
    /** `where` is `J`, `J>S 40` or `off`. */
    see: (vehicleId, where, atSeconds, more = {}) =>
      dispatcher.report([{ vehicleId, atSeconds, place: placeOf(where), ...more }], atSeconds),
    order: (type, atSeconds, more = {}) => dispatcher.command({ type, ...more } as any, atSeconds),
    stateOf: (id) => dispatcher.vehicles().find(({ vehicleId }) => vehicleId === id),
    /** Obedient drivers go on from where they were last seen, and a foreman starts and ends what is ready. */
    drive(fromSeconds, untilSeconds) {
      const drivers = new Drivers(scenario, { nowSeconds: fromSeconds, resume: dispatcher.vehicles() });
      driveUntil(dispatcher, drivers, untilSeconds);
      return drivers;
    },
    /** The same shift, from what it stores. */
    restarted(atSeconds) {
      const vehicles = dispatcher.vehicles().map(({ vehicleId }) => dispatcher.saveVehicle(vehicleId));
      const saved = {
        plan: dispatcher.savePlan(),
        vehicles,
        revision: dispatcher.revision(),
        schedule: dispatcher.schedule(),
      };
      return byHand(scenario, Dispatcher.restore(scenario, JSON.parse(JSON.stringify(saved)), atSeconds));
    },
  };
}
