// How long the dispatcher takes over one position, and over a new order after a closure.
// Flags: --minutes 30 (of the shift to drive) --only twin-bore|district
import { parseArgs } from 'node:util';
import { load, plannedExample, report } from './support.mjs';

const { Dispatcher } = load('src/dispatch/dispatcher');
const { Random } = load('src/model/random');
const { makespanSeconds } = load('src/model/schedule');
const { replan } = load('src/planning/replan');
const { SEARCH_SECONDS } = load('src/services/shifts/replanner');
const { Drivers } = load('src/simulation/drivers');

const { values } = parseArgs({
  options: { minutes: { type: 'string', default: '30' }, only: { type: 'string' } },
});

function timed(action) {
  const startedMs = performance.now();
  const result = action();
  return { result, ms: performance.now() - startedMs };
}

/** Each fix is handed over alone. Those at nodes always retime the order. */
function timeFixes(dispatcher, drivers, untilSeconds) {
  const times = { all: [], atNodes: [] };
  for (const instruction of dispatcher.instructions()) drivers.instruct(instruction);
  while (drivers.nowSeconds < untilSeconds) {
    const seconds = Math.min(
      drivers.nextSeconds(),
      Math.max(drivers.nowSeconds, dispatcher.nextTickSeconds()),
    );
    const changed = dispatcher.tick(seconds).instructions;
    for (const fix of drivers.advanceTo(seconds)) {
      const { result, ms } = timed(() => dispatcher.report([fix], seconds));
      times.all.push(ms);
      if (fix.place.node && result.vehiclesToSave.includes(fix.vehicleId)) times.atNodes.push(ms);
      changed.push(...result.instructions);
    }
    for (const instruction of changed.flatMap((id) => dispatcher.instruction(id) ?? []))
      drivers.instruct(instruction);
  }
  return times;
}

/** The segment that is still to be driven most often, of those whose closure leaves every trip a way. */
function busiestSegment(scenario, dispatcher, nowSeconds) {
  const { Network } = load('src/model/network');
  const { RouteTree } = load('src/model/problem/route-tree');
  const network = new Network(scenario);
  const counts = new Map();
  for (const { visits } of dispatcher.schedule().trips) {
    visits.slice(1).forEach(({ node }, at) => {
      const segment = network.segmentBetween(visits[at].node, node);
      if (visits[at].depart > nowSeconds) counts.set(segment, (counts.get(segment) ?? 0) + 1);
    });
  }
  const hasDetour = (closed) =>
    new RouteTree(network, closed.to, ({ segment }) => (segment === closed ? Infinity : 1)).routeFrom(
      closed.from,
    );
  return [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a)).find(hasDetour);
}

function searchAndOffer(dispatcher, nowSeconds) {
  const startedMs = performance.now();
  const progress = () => (performance.now() - startedMs) / (1000 * SEARCH_SECONDS);
  const result = replan(dispatcher.replanRequest(), { random: new Random(1), progress, spend: progress });
  return result && dispatcher.offer(result.trips, nowSeconds, result.activities);
}

const percentile = (times, share) =>
  `${times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))].toFixed(2)} ms`;

const rows = (values.only ? [values.only] : ['twin-bore', 'district']).map((name) => {
  const { scenario, plan } = plannedExample(name, 600);
  const dispatcher = Dispatcher.start(scenario, plan, { nowSeconds: 0 });
  const drivers = new Drivers(scenario, { disturbances: { speedNoise: 0.2, dwellNoise: 0.4, events: [] } });
  const { all, atNodes } = timeFixes(dispatcher, drivers, 60 * Number(values.minutes));
  const { nowSeconds } = drivers;
  const { from, to } = busiestSegment(scenario, dispatcher, nowSeconds);
  const closure = timed(() => dispatcher.command({ type: 'close', from, to }, nowSeconds));
  const firstSeconds = makespanSeconds(dispatcher.schedule());
  const search = timed(() => searchAndOffer(dispatcher, nowSeconds));
  return [
    `\`${name}\``,
    all.length,
    percentile(all, 0.5),
    percentile(all, 0.99),
    percentile(atNodes, 0.99),
    `${Math.round(closure.ms)} ms`,
    `${Math.round(closure.ms + search.ms)} ms`,
    `${firstSeconds} s → ${makespanSeconds(dispatcher.schedule())} s`,
  ];
});

report(
  'dispatch-speed',
  [
    'scenario',
    'fixes',
    'median',
    'p99',
    'p99 at nodes',
    'first order after a closure',
    'searched order',
    'makespan, first → searched',
  ],
  rows,
);
