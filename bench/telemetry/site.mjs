// The site that the load runs on: the district example, with 100 vehicles that wander over it.
import { readFileSync } from 'node:fs';
import { Network } from '../../dist/model/network.js';
import { parseScenario } from '../../dist/model/parse-scenario.js';
import { Random } from '../../dist/model/random.js';

export const VEHICLES = 100;
/** Two more vehicles, which meet now and then to show how soon a conflict is told. */
export const PROBES = ['PROBE-1', 'PROBE-2'];
const METERS_PER_SECOND = 5;
const STOP_LINE_METERS = 8;

export function siteDocument(tripsEach = Infinity) {
  const document = JSON.parse(readFileSync(new URL('../../examples/district.json', import.meta.url), 'utf8'));
  const { vehicles } = document;
  const more = Array.from({ length: Math.max(0, VEHICLES - vehicles.length) }, (_, at) => ({
    ...vehicles[0],
    id: `EXTRA-${at}`,
  }));
  const trips = vehicles.flatMap(({ id }) =>
    document.trips.filter(({ vehicle }) => vehicle === id).slice(0, tripsEach),
  );
  return {
    ...document,
    trips,
    vehicles: [...vehicles, ...more, ...PROBES.map((id) => ({ ...vehicles[0], id }))],
  };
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
      const point = between(network.node(arc.from), network.node(arc.to), (atMs - enteredMs) / drivingMs());
      return noisyFix(vehicleId, atMs, point, random);
    };
  });
}

/** As `wanderers`, but each keeps to its instruction, which `obey` gives it. */
export function drivers(startMs) {
  const scenario = parseScenario(siteDocument());
  const network = new Network(scenario);
  const random = new Random(1);
  return scenario.vehicles.slice(0, VEHICLES).map(({ id: vehicleId, speedKph, loadedSpeedKph }) => {
    let [told, index, meters, drivenMs] = [undefined, 0, 0, startMs];
    let point = network.node(scenario.trips.find(({ vehicle }) => vehicle === vehicleId).from);
    function drive(seconds) {
      const { route, mayLeave, mayReach, stopLineMeters } = told;
      if (index > mayLeave || index === route.length - 1) return;
      const { lengthMeters } = network.segmentBetween(route[index], route[index + 1]);
      const limitMeters = lengthMeters - (mayReach > index ? 0 : Math.max(stopLineMeters, STOP_LINE_METERS));
      meters = Math.max(
        meters,
        Math.min(limitMeters, meters + (seconds * Math.min(speedKph, loadedSpeedKph)) / 3.6),
      );
      point = between(network.node(route[index]), network.node(route[index + 1]), meters / lengthMeters);
      if (meters === lengthMeters) [index, meters] = [index + 1, 0];
    }
    function fixAt(atMs) {
      if (told) drive((atMs - drivenMs) / 1000);
      drivenMs = atMs;
      return noisyFix(vehicleId, atMs, point, random);
    }
    function obey({ instruction }) {
      if (instruction?.tripId !== told?.tripId) [index, meters] = [0, 0];
      told = instruction;
    }
    return Object.assign(fixAt, { vehicleId, obey });
  });
}

const between = (from, to, share) => ({
  x: from.x + share * (to.x - from.x),
  y: from.y + share * (to.y - from.y),
});

function noisyFix(vehicleId, atMs, { x, y }, random) {
  const noisy = (meters) => Math.round(100 * (meters + 2 * random.next() - 1)) / 100;
  return { vehicleId, at: new Date(atMs).toISOString(), x: noisy(x), y: noisy(y) };
}

export function someJunction() {
  const network = new Network(parseScenario(siteDocument()));
  return network.nodes.find(({ id }) => network.isJunction(id)).id;
}

/** Those that the most trips drive, from one junction to another. */
export function busiestRoads(trips) {
  const network = new Network(parseScenario(siteDocument()));
  const counts = new Map();
  for (const { visits } of trips) {
    for (let at = 1; at < visits.length; at++) {
      const segment = network.segmentBetween(visits[at - 1].node, visits[at].node);
      counts.set(segment, (counts.get(segment) ?? 0) + 1);
    }
  }
  return [...counts]
    .filter(([{ from, to }]) => network.isJunction(from) && network.isJunction(to))
    .sort((a, b) => b[1] - a[1])
    .map(([{ from, to }]) => ({ from, to }));
}
