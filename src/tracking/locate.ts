import { toMeters } from '../model/geo';
import { otherEnd } from '../model/network';
import type { Place } from '../model/place';
import type { FixSource, Match, MeasuredPoint } from './fix';
import { matchPoint, type Bearing } from './match-point';
import type { LastNodeReading, DeviceReading } from './reading';
import type { Atlas } from './atlas';
import { isOnNetwork } from './ways';

export interface Placed {
  match: Match;
  /** Absent off the network. */
  bearing?: Bearing;
  point?: MeasuredPoint;
}

/** For a reading with no fault. Undefined where it tells nothing new: the vehicle is still driving on from its last node. */
export function locate(
  atlas: Atlas,
  reading: DeviceReading,
  remembered: Bearing | undefined,
  route?: readonly string[],
): Placed | undefined {
  const last = remembered && isOnNetwork(atlas.network, remembered.place) ? remembered : undefined;
  const { node, from, to, offsetMeters = 0, reader, progress } = reading;
  const point = pointOf(atlas, reading);
  const stated = (place: Place): Placed => ({ match: 'stated', bearing: { place }, point });
  if (node !== undefined) return stated({ node });
  if (from !== undefined && to !== undefined) return stated(onSegment(atlas, from, to, offsetMeters));

  const readerNode = reader === undefined ? undefined : atlas.nodesByReader.get(reader);
  if (readerNode !== undefined) return { match: 'measured', bearing: { place: { node: readerNode } }, point };

  if (point && !atlas.map.isBlank) {
    const bearing = matchPoint(atlas, point, last, route);
    return {
      match: !bearing ? 'offNetwork' : bearing.undirected ? 'undirected' : 'measured',
      bearing,
      point,
    };
  }
  const place = progress && placeOfProgress(atlas, progress, last?.place);
  return place && stated(place);
}

function pointOf(
  { geoReference }: Atlas,
  { x, y, z, latitude, longitude }: DeviceReading,
): MeasuredPoint | undefined {
  if (x !== undefined && y !== undefined) return z === undefined ? { x, y } : { x, y, z };
  if (latitude === undefined || longitude === undefined || !geoReference) return undefined;
  return { ...toMeters(geoReference, { latitude, longitude }), ...(z !== undefined && { z }) };
}

export function sourceOf({ byHand, tap, reader, node, from }: DeviceReading): FixSource | undefined {
  if (byHand) return 'hand';
  if (tap) return 'tap';
  return reader !== undefined && node === undefined && from === undefined ? 'reader' : undefined;
}

function onSegment({ network }: Atlas, from: string, to: string, offsetMeters: number): Place {
  return {
    from,
    to,
    offsetMeters: Math.min(offsetMeters, network.segmentBetween(from, to)?.lengthMeters ?? 0),
  };
}

function placeOfProgress(
  atlas: Atlas,
  progress: LastNodeReading,
  last: Place | undefined,
): Place | undefined {
  const { lastNode, metersSince = 0, driving } = progress;
  const hasLeft = last !== undefined && 'from' in last && last.from === lastNode;
  if (metersSince > 0) {
    const to = nextNodeOf(atlas, progress, last);
    if (to !== undefined) return onSegment(atlas, lastNode, to, metersSince);
  }
  const wasThere = last !== undefined && 'node' in last && last.node === lastNode;
  return hasLeft || (wasThere && (driving || metersSince > 0)) ? undefined : { node: lastNode };
}

/** The one that it names, or was already heading for, or the only one that it can be heading for. */
function nextNodeOf(
  { network }: Atlas,
  { lastNode, nextNode }: LastNodeReading,
  last?: Place,
): string | undefined {
  const neighbours = network.touching(lastNode).map((segment) => otherEnd(segment, lastNode));
  if (nextNode !== undefined && neighbours.includes(nextNode)) return nextNode;
  const lastSegment = last && 'from' in last ? last : undefined;
  if (lastSegment?.from === lastNode) return lastSegment.to;
  const onward = network.isThroughNode(lastNode)
    ? neighbours.filter((id) => id !== lastSegment?.from)
    : neighbours;
  return onward.length === 1 ? onward[0] : undefined;
}
