// Small sites, and a way to drive them by hand. Every segment is 100 m, which takes 10 s.
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { findConflicts } from '../../src/model/find-conflicts';
import { Network } from '../../src/model/network';
import { parseScenario } from '../../src/model/parse-scenario';

/** `roads` is such as `P=J J-S`, where `=` has two lanes and `-` one. P is the portal, S… a site, and B… a bay. */
export function site(roads, trips, { vehicles = {}, rules = {}, nodes = {}, segments = {} } = {}) {
  const ends = roads.split(' ').map((road) => ({ road, ids: road.split(/[=-]/) }));
  const kinds = { P: 'portal', S: 'site', B: 'bay' };
  return parseScenario({
    name: 'Test',
    rules,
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
      return {
        id,
        vehicle: id[0],
        from: route[0],
        site: route.find((node) => node[0] === 'S'),
        to: route.at(-1),
        dwellSeconds: 20,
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
      const visits = route.map((node) => ({
        node,
        arrive: (seconds += 10),
        depart: (seconds += node[0] === 'S' ? 20 : 0),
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
    conflicts: () =>
      findConflicts(
        new Network(scenario),
        scenario.rules,
        dispatcher.schedule().trips,
        dispatcher.restrictions(),
      ),
    /** `where` is `J`, `J>S 40` or `off`. */
    see(vehicleId, where, atSeconds) {
      const [from, to, offset] = where.split(/[> ]/);
      const place =
        where === 'off' ? 'offNetwork' : to ? { from, to, offsetMeters: Number(offset) } : { node: from };
      return dispatcher.report([{ vehicleId, atSeconds, place }], atSeconds);
    },
  };
}
