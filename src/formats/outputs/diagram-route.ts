// The road along which a time-distance diagram is drawn.
import { greatest } from 'd3-array';
import { InputError } from '../../model/fault';
import { MapNetwork } from '../../model/geometry/map-network';
import { RouteDiagram } from '../../model/geometry/route-diagram';
import { usedRoutes } from '../../model/geometry/used-routes';
import type { Network } from '../../model/network';
import { RouteTree } from '../../model/problem/route-tree';
import { didYouMean } from '../../model/words';
import { quoted } from '../findings';
import type { Timetable } from './timetable';

/** Through the given nodes by the shortest roads; with none, the longest way that a trip takes to a stop. */
export function diagramAlong({ network, trips }: Timetable, through?: string[]): RouteDiagram {
  const drawn = new MapNetwork(network);
  if (through) return new RouteDiagram(drawn, routeThrough(network, through));
  const routed = trips.map(({ visits }) => ({
    visits,
    stopIndexes: visits.flatMap(({ stop }, index) => (stop ? [index] : [])),
  }));
  const diagrams = usedRoutes(routed).map(({ nodes }) => new RouteDiagram(drawn, nodes));
  return greatest(diagrams, ({ lengthMeters }) => lengthMeters) ?? new RouteDiagram(drawn, []);
}

function routeThrough(network: Network, through: string[]): string[] {
  const problem = (message: string): InputError => InputError.of('INVALID_ROUTE', message, ['route']);
  const unknown = through.find((node) => !network.hasNode(node));
  if (unknown !== undefined)
    throw problem(
      `There is no node ${quoted(unknown)}.${didYouMean(
        unknown,
        network.nodes.map(({ id }) => id),
      )}`,
    );
  const route = through.slice(0, 1);
  for (const [at, node] of through.slice(1).entries()) {
    const leg = new RouteTree(network, node, ({ segment }) => segment.lengthMeters).routeFrom(through[at]);
    if (!leg) throw problem(`No road leads from ${quoted(through[at])} to ${quoted(node)}.`);
    for (const step of leg.slice(1)) route.push(step);
  }
  if (route.length < 2 || new Set(route).size < route.length)
    throw problem('A route needs two or more nodes, and may pass each only once.');
  return route;
}
