// The road along which a time-distance diagram is drawn.
import { InputError } from '../../model/fault';
import type { Network } from '../../model/network';
import { routeFrom, routesTo } from '../../model/routes';
import { didYouMean } from '../../model/words';
import { quoted } from '../findings';
import type { Timetable } from './timetable';

/** The nodes in order, each with its distance from the first. */
export type Chainage = Map<string, number>;

/** Through the given nodes by the shortest roads; with none, the longest way that a trip takes to its site. */
export function diagramRoute({ network, trips }: Timetable, through?: string[]): Chainage {
  if (through) return chainageOf(network, routeThrough(network, through));
  const lengthOf = (route: Chainage): number => [...route.values()].at(-1) ?? 0;
  return trips.reduce<Chainage>((longest, { visits }) => {
    const siteIndex = visits.findIndex(({ isSite }) => isSite);
    const route = chainageOf(
      network,
      visits.slice(0, siteIndex < 0 ? undefined : siteIndex + 1).map(({ node }) => node),
    );
    return lengthOf(route) > lengthOf(longest) ? route : longest;
  }, new Map());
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
    const leg = routeFrom(
      routesTo(network, node, ({ segment }) => segment.lengthMeters),
      through[at],
    );
    if (!leg) throw problem(`No road leads from ${quoted(through[at])} to ${quoted(node)}.`);
    for (const step of leg.slice(1)) route.push(step);
  }
  if (route.length < 2 || new Set(route).size < route.length)
    throw problem('A route needs two or more nodes, and may pass each only once.');
  return route;
}

/** It ends where a vehicle turned back. */
function chainageOf(network: Network, nodes: string[]): Chainage {
  const chainage: Chainage = new Map();
  let meters = 0;
  for (const [at, node] of nodes.entries()) {
    if (chainage.has(node)) break;
    if (at > 0) meters += network.segmentBetween(nodes[at - 1], node)?.lengthMeters ?? 0;
    chainage.set(node, meters);
  }
  return chainage;
}
