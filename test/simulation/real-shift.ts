import { Network } from '../../src/model/network';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { equip } from '../../src/simulation/equip';
import { runSimulation } from '../../src/simulation/simulation';
import { solve } from '../../src/planning/solve';
import { randomWork, STOP_FEATURES } from '../support/random-work';

const gapOf = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Points along a line, about 5 m apart. */
const pointsOf = (line) =>
  line.slice(1).flatMap((end, at) => {
    const [start, count] = [line[at], Math.ceil(gapOf(line[at], end) / 5)];
    return Array.from({ length: count }, (_, step) => ({
      x: start.x + ((end.x - start.x) * (step + 1)) / count,
      y: start.y + ((end.y - start.y) * (step + 1)) / count,
    }));
  });

/**
 * Lays a network out to scale, half of them with heights. Roads fork sharply, cross and run side by side, but of a few
 * lines for each road, that one is taken which runs least inside another.
 */
function drawnToScale(scenario, random) {
  const document = structuredClone(scenario);
  const nodes = new Map<string, any>(document.nodes.map((node) => [node.id, node]));
  const placed = new Set([document.nodes[0].id]);
  Object.assign(document.nodes[0], { x: 0, y: 0, z: 0 });
  const drawn: any[] = [];
  const overlapOf = (line) =>
    pointsOf(line).filter(
      (point) => gapOf(point, line[0]) > 18 && drawn.some((other) => gapOf(point, other) < 10),
    ).length;
  for (const segment of document.segments) {
    const [from, to] = [nodes.get(segment.from), nodes.get(segment.to)];
    const draw = () => {
      const [angle, aside] = [(random.next() - 0.5) * 1.8 * Math.PI, (random.next() - 0.5) * 1.5];
      if (!placed.has(to.id))
        return [
          from,
          {
            x: from.x + segment.lengthMeters * Math.cos(angle),
            y: from.y + segment.lengthMeters * Math.sin(angle),
          },
        ];
      return [
        from,
        {
          x: (from.x + to.x) / 2 + aside * (to.y - from.y),
          y: (from.y + to.y) / 2 - aside * (to.x - from.x),
        },
        to,
      ];
    };
    let line = draw();
    for (let tries = 0, least = overlapOf(line); tries < 10 && least > 0; tries++) {
      const other = draw();
      const overlap = overlapOf(other);
      if (overlap < least) [line, least] = [other, overlap];
    }
    drawn.push(...pointsOf(line));
    if (placed.has(to.id))
      Object.assign(segment, {
        bends: [line[1]],
        lengthMeters: Math.max(30, Math.round(2 * gapOf(from, line[1]))),
      });
    else Object.assign(to, line[1], { z: from.z - 0.1 * random.next() * segment.lengthMeters });
    placed.add(to.id);
  }
  if (random.chance(0.5)) for (const node of document.nodes) delete node.z;
  return parseScenario(document, { allowUnmeetableGaps: true });
}

export function sensing(scenario, random) {
  const maybe = (probability, value) => (random.chance(probability) ? value : undefined);
  const network = new Network(scenario);
  const someReaders = scenario.nodes
    .filter(({ id, kind }) => kind !== 'plain' || (!network.isThroughNode(id) && random.chance(0.6)))
    .map(({ id }) => id);
  const positions = random.pick([
    { positionNoiseMeters: 1, outlierShare: 0.01 },
    { positionNoiseMeters: 3, outlierShare: 0.01 },
    {
      positionNoiseMeters: random.pick([0.5, 2, 3]),
      outlierShare: 0.02,
      reportSeconds: random.pick([1, 2, 5]),
    },
    { reportSeconds: random.pick([1, 5]) },
    { readers: random.pick(['all', someReaders]) },
  ]);
  // One that is parked where there is no link could never be told to leave.
  const isParking = (id) => network.node(id).kind === 'parking';
  const holes = scenario.segments
    .filter(({ from, to }) => random.chance(0.2) && !isParking(from) && !isParking(to))
    .map(({ from, to }) => ({ from, to }));
  return {
    ...positions,
    coverageHoles: maybe(0.3, holes),
    clockSkewSeconds: maybe(0.3, random.pick([5, 40, 7200])),
    instructionDelaySeconds: random.pick([0, 2, 4]),
    instructionLossShare: maybe(0.4, 0.1),
    fasterShare: maybe(0.5, random.pick([0.1, 0.3])),
    lengthMeters: maybe(0.8, random.pick([6, 10, 12])),
    brakingMeters: maybe(0.6, random.pick([8, 15])),
    strayVehicles: maybe(0.25, 1),
    tappingShare: maybe(0.25, random.pick([0.3, 1])),
    mistakenTapShare: 0.1,
    falseFixShare: maybe(0.4, 0.005),
  };
}

/** A small seeded network with a plan, and a mix of all that sensors, links and drivers get wrong. */
export function realShift(seed, change: any = (disturbances) => disturbances) {
  const random = Random.labelled(seed, 'real shift');
  const work = randomWork(seed, {
    features: random.chance(0.4) ? STOP_FEATURES : [],
    nodes: random.between(6, 14),
    vehicles: random.between(3, 6),
    tripsEach: random.between(1, 2),
    demands: random.chance(0.25) ? 1 : 0,
    rules: { timeStepSeconds: 1, stopLineMeters: seed % 5 === 0 ? 0 : 10 },
  });
  const scenario = drawnToScale(work, random);
  const sensed = change(sensing(scenario, random), scenario);
  const [plan] = solve(equip(scenario, sensed), { iterations: 30, seed }).front;
  const span = () => ({ atSeconds: random.below(plan.makespanSeconds), forSeconds: random.between(20, 400) });
  const { from, to } = random.pick<any>(scenario.segments);
  const events = [
    ...Array.from({ length: random.between(1, 4) }, () => ({
      type: 'stop',
      vehicle: random.pick<any>(scenario.vehicles).id,
      ...span(),
    })),
    ...(random.chance(0.5) ? [{ type: 'close', from, to, ...span() }] : []),
  ];
  const disturbances = {
    speedNoise: random.pick([0.1, 0.3, 1]),
    dwellNoise: random.pick([0.2, 0.5, 2]),
    events,
    ...sensed,
  };
  return { scenario, plan, disturbances, policy: random.pick(['keep-order', 'repair', 'repair'] as const) };
}

/** What went wrong in one such shift; nothing if all is well. */
export function faultsOfShift(seed, change?) {
  const { scenario, plan, ...settings } = realShift(seed, change);
  const driven = runSimulation(scenario, plan, { ...settings, seed, repairIterations: 10 });
  const faults = [
    ...driven.meetings!.map(({ kind, vehicleIds, node }) => `meeting (${kind}): ${vehicleIds} near ${node}`),
    ...(driven.unfinishedTripIds.length > 0 ? [`unfinished: ${driven.unfinishedTripIds}`] : []),
  ];
  return { faults, driven, settings };
}
