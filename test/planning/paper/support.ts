import { parseScenario } from '../../../src/model/parse-scenario';
import { problemOf } from '../../../src/planning/paper/problem';
import { parsePaperSettings } from '../../../src/planning/paper/settings';

export const problemFor = (scenario, settings = {}, objective: any = 'makespan') =>
  problemOf(scenario, parsePaperSettings(settings), objective);

export const nodesOf = (route) => [route[0].from, ...route.map(({ to }) => to)].join(' ');

export const routeThrough = (network, nodes) =>
  nodes
    .split(' ')
    .map((to, at, all) => network.exits(all[at - 1]).find((arc) => arc.to === to))
    .slice(1);

/** Roads such as `['P A', 500]` from the portal P to the site S. Each vehicle makes one trip, at 500 m a minute. */
export function roads(segments, vehicleCount, rules = {}) {
  const ids = [...new Set(segments.flatMap(([ends]) => ends.split(' ')))];
  const vehicles = Array.from({ length: vehicleCount }, (_, at) => ({ id: `V${at}`, speedKph: 30 }));
  return parseScenario({
    rules,
    nodes: ids.map((id) => ({ id, kind: { P: 'portal', S: 'site' }[id as string] })),
    segments: segments.map(([ends, lengthMeters, more]) => {
      const [from, to] = ends.split(' ');
      return { from, to, lengthMeters, ...more };
    }),
    vehicles,
    trips: vehicles.map(({ id }) => ({ id, vehicle: id, from: 'P', site: 'S', dwellSeconds: 60 })),
  });
}
