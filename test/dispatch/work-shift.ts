import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { tripForDemand } from '../../src/model/trips';
import { randomWork } from '../support/random-work';

/** Everyone sets off at once by the quickest route. It needs no planner, and leaves all the ordering to dispatch. */
export function naivePlan(scenario) {
  const problem = compile(scenario);
  const clocks = new Map<string, number>();
  const entryOf = (trip, more = {}) => {
    const { legs, stops } = problem.taskOf(trip);
    let seconds = Math.max(clocks.get(trip.vehicle) ?? 0, trip.earliestStartSeconds);
    const visits = [{ node: trip.from, arrive: seconds, depart: seconds }];
    legs.forEach(({ from, to, profile }, leg) => {
      for (const node of profile.routesTo(to).routeFrom(from).slice(1)) {
        seconds += profile.seconds[problem.network.arcBetween(visits.at(-1).node, node).index];
        visits.push({ node, arrive: seconds, depart: seconds });
      }
      visits.at(-1).depart = seconds += stops[leg]?.dwellSeconds ?? 0;
    });
    clocks.set(trip.vehicle, seconds + trip.turnaroundSeconds);
    return { id: trip.id, visits, ...more };
  };
  const trips = scenario.trips.map((trip) => entryOf(trip));
  const ends = new Map<string, string>();
  for (const demand of scenario.demands) {
    const tripOf = (vehicle, id) => tripForDemand(scenario, demand, vehicle, id, ends.get(vehicle.id));
    const canDrive = (trip) =>
      trip &&
      problem.taskOf(trip).legs.every(({ from, to, profile }) => profile.routesTo(to).routeFrom(from));
    const carriers = scenario.vehicles.filter((vehicle) => canDrive(tripOf(vehicle, '')));
    for (let [carried, count] = [0, 0]; carried < demand.quantity; count++) {
      const vehicle = carriers[count % carriers.length];
      const trip = tripOf(vehicle, `${demand.id} ${count + 1}`);
      trips.push(entryOf(trip, { vehicle: vehicle.id, demand: demand.id }));
      ends.set(vehicle.id, trip.to);
      carried += vehicle.capacity;
    }
  }
  return { trips };
}

/** A small seeded day with stops, parking, sizes, breaks, blasts and an order of work. */
export function workShift(seed) {
  const random = Random.labelled(seed, 'work shift');
  const scenario = randomWork(seed, {
    nodes: random.between(6, 12),
    vehicles: random.between(3, 5),
    tripsEach: random.between(1, 2),
    demands: random.below(2),
  });
  const vehicle = random.pick<any>(scenario.vehicles).id;
  const events = [
    { type: 'stop', vehicle, atSeconds: random.below(1000), forSeconds: random.between(20, 600) },
  ];
  return { scenario, plan: naivePlan(scenario), disturbances: { speedNoise: 0.3, dwellNoise: 0.5, events } };
}
