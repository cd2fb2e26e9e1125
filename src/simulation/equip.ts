import { Network } from '../model/network';
import type { NetworkNode, Scenario } from '../model/scenario';
import type { Disturbances } from './disturbances';

/** The scenario with the readers, holes and vehicle sizes of the disturbances, which a real site would have entered in it. */
export function equip(scenario: Scenario, disturbances: Partial<Disturbances> = {}): Scenario {
  const { readers, coverageHoles, lengthMeters, brakingMeters } = disturbances;
  if ((readers ?? coverageHoles ?? lengthMeters ?? brakingMeters) === undefined) return scenario;
  const network = new Network(scenario);
  const holes = new Set(
    Array.isArray(coverageHoles) ? coverageHoles.map(({ from, to }) => network.segmentBetween(from, to)) : [],
  );
  const withReaders = (node: NetworkNode): NetworkNode => {
    if (readers === undefined || readers === 'listed') return node;
    const hasOne = readers === 'all' ? !network.isThroughNode(node.id) : readers.includes(node.id);
    return { ...node, readers: hasOne ? [`reader at ${node.id}`] : undefined };
  };
  return {
    ...scenario,
    rules: readers === undefined ? scenario.rules : { ...scenario.rules, positioning: 'readers' },
    nodes: scenario.nodes.map(withReaders),
    segments: scenario.segments.map((segment) =>
      holes.has(segment) ? { ...segment, noLink: true } : segment,
    ),
    vehicles: scenario.vehicles.map((vehicle) => ({
      ...vehicle,
      lengthMeters: vehicle.lengthMeters || lengthMeters,
      brakingMeters: vehicle.brakingMeters ?? brakingMeters,
    })),
  };
}
