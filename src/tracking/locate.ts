import { toMeters } from '../model/geo';
import { otherEnd } from '../model/network';
import type { Place } from '../model/place';
import type { Point } from '../model/scenario';
import type { Match } from './fix';
import { matchPoint, type Bearing } from './match-point';
import type { Progress, Reading } from './reading';
import type { Site } from './site';
import { isOnNetwork } from './ways';

export interface Located {
  match: Match;
  /** Absent off the network. */
  bearing?: Bearing;
  point?: Point;
}

/** For a reading with no fault. Undefined where it tells nothing new: the vehicle is still driving on from its last node. */
export function locate(
  site: Site,
  reading: Reading,
  remembered: Bearing | undefined,
  route?: readonly string[],
): Located | undefined {
  const last = remembered && isOnNetwork(site.network, remembered.place) ? remembered : undefined;
  const { node, from, to, offsetMeters = 0, reader, progress } = reading;
  const point = pointOf(site, reading);
  const stated = (place: Place): Located => ({ match: 'stated', bearing: { place }, point });
  if (node !== undefined) return stated({ node });
  if (from !== undefined && to !== undefined) return stated(onSegment(site, from, to, offsetMeters));

  const readerNode = reader === undefined ? undefined : site.nodesByReader.get(reader);
  if (readerNode !== undefined) return { match: 'measured', bearing: { place: { node: readerNode } }, point };

  if (point && !site.map.isBlank) {
    const bearing = matchPoint(site, point, last, route);
    return {
      match: !bearing ? 'offNetwork' : bearing.undirected ? 'undirected' : 'measured',
      bearing,
      point,
    };
  }
  const place = progress && placeOfProgress(site, progress, last?.place);
  return place && stated(place);
}

function pointOf({ geoReference }: Site, { x, y, latitude, longitude }: Reading): Point | undefined {
  if (x !== undefined && y !== undefined) return { x, y };
  if (latitude === undefined || longitude === undefined) return undefined;
  return geoReference && toMeters(geoReference, { latitude, longitude });
}

function onSegment({ network }: Site, from: string, to: string, offsetMeters: number): Place {
  return {
    from,
    to,
    offsetMeters: Math.min(offsetMeters, network.segmentBetween(from, to)?.lengthMeters ?? 0),
  };
}

function placeOfProgress(site: Site, progress: Progress, last: Place | undefined): Place | undefined {
  const { lastNode, metersSince = 0, driving } = progress;
  const hasLeft = last !== undefined && 'from' in last && last.from === lastNode;
  if (metersSince > 0) {
    const to = nextNodeOf(site, progress, last);
    if (to !== undefined) return onSegment(site, lastNode, to, metersSince);
  }
  const wasThere = last !== undefined && 'node' in last && last.node === lastNode;
  return hasLeft || (wasThere && (driving || metersSince > 0)) ? undefined : { node: lastNode };
}

/** The one that it names, or was already heading for, or the only one that it can be heading for. */
function nextNodeOf({ network }: Site, { lastNode, nextNode }: Progress, last?: Place): string | undefined {
  const neighbours = network.touching(lastNode).map((segment) => otherEnd(segment, lastNode));
  if (nextNode !== undefined && neighbours.includes(nextNode)) return nextNode;
  const lastSegment = last && 'from' in last ? last : undefined;
  if (lastSegment?.from === lastNode) return lastSegment.to;
  const onward = network.isThroughNode(lastNode)
    ? neighbours.filter((id) => id !== lastSegment?.from)
    : neighbours;
  return onward.length === 1 ? onward[0] : undefined;
}
