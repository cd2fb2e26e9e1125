// The site that the load runs on: the district example, with 100 vehicles that wander over it.
import { readFileSync } from 'node:fs';
import { Network } from '../../dist/model/network.js';
import { parseScenario } from '../../dist/model/parse-scenario.js';
import { Random } from '../../dist/model/random.js';

export const VEHICLES = 100;
/** Two more vehicles, which meet now and then to show how soon a conflict is told. */
export const PROBES = ['PROBE-1', 'PROBE-2'];
const METERS_PER_SECOND = 5;

export function siteDocument() {
  const document = JSON.parse(readFileSync(new URL('../../examples/district.json', import.meta.url), 'utf8'));
  const { vehicles } = document;
  const more = Array.from({ length: Math.max(0, VEHICLES - vehicles.length) }, (_, at) => ({
    ...vehicles[0],
    id: `EXTRA-${at}`,
  }));
  return { ...document, vehicles: [...vehicles, ...more, ...PROBES.map((id) => ({ ...vehicles[0], id }))] };
}

/** For each vehicle, a function that gives its fix at a time: x and y with up to a metre of noise. */
export function wanderers(startMs) {
  const scenario = parseScenario(siteDocument());
  const network = new Network(scenario);
  const random = new Random(1);
  const anyOf = (items) => items[random.below(items.length)];
  return scenario.vehicles.slice(0, VEHICLES).map(({ id: vehicleId }) => {
    let arc = anyOf(network.exits(anyOf(scenario.nodes).id));
    let enteredMs = startMs - (random.next() * arc.segment.lengthMeters * 1000) / METERS_PER_SECOND;
    const drivingMs = () => (arc.segment.lengthMeters * 1000) / METERS_PER_SECOND;
    return (atMs) => {
      while (atMs - enteredMs > drivingMs()) {
        enteredMs += drivingMs();
        const exits = network.exits(arc.to);
        arc = anyOf(exits.length > 1 ? exits.filter(({ to }) => to !== arc.from) : exits);
      }
      const [from, to, share] = [
        network.node(arc.from),
        network.node(arc.to),
        (atMs - enteredMs) / drivingMs(),
      ];
      const noisy = (start, end) =>
        Math.round(100 * (start + share * (end - start) + 2 * random.next() - 1)) / 100;
      return { vehicleId, at: new Date(atMs).toISOString(), x: noisy(from.x, to.x), y: noisy(from.y, to.y) };
    };
  });
}

export function someJunction() {
  const network = new Network(parseScenario(siteDocument()));
  return network.nodes.find(({ id }) => network.isJunction(id)).id;
}
