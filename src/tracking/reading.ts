// What a device says of its place, and whether that makes sense on a network.
import type { Fault } from '../model/fault';
import type { GeoPosition } from '../model/geo';
import type { SegmentPlace } from '../model/place';
import type { Point } from '../model/scenario';
import type { Atlas } from './atlas';

/** Rounding in a device may carry an offset this far past its segment's end. */
const OFFSET_SLACK_METERS = 1;

/** The last node that a guided vehicle reached, which it may have left since. */
export interface LastNodeReading {
  lastNode: string;
  metersSince?: number;
  nextNode?: string;
  driving: boolean;
}

/** Where several forms are given, the first of these counts: node or segment, reader, x and y, latitude, progress. */
export interface DeviceReading extends Partial<SegmentPlace>, Partial<Point>, Partial<GeoPosition> {
  node?: string;
  reader?: string;
  progress?: LastNodeReading;
  z?: number;
  /** The true place is this near, 19 times in 20. A node or segment without it is exact. */
  accuracyMeters?: number;
  /** A driver's tap, which can be taken back for a moment. */
  tap?: boolean;
  /** A controller's word, or a tap put right. It overrules earlier fixes. */
  byHand?: boolean;
}

const PAIRS = [
  ['from', 'to'],
  ['x', 'y'],
  ['latitude', 'longitude'],
] as const;

function fault(code: string, message: string, field?: keyof DeviceReading): Fault {
  return { code, message, path: field ? [field] : [] };
}

export function faultOfReading(atlas: Atlas, reading: DeviceReading): Fault | undefined {
  for (const pair of PAIRS) {
    const [given, missing] = reading[pair[0]] === undefined ? [pair[1], pair[0]] : pair;
    if (reading[given] !== undefined && reading[missing] === undefined)
      return fault('MISSING_FIELD', `"${given}" is given without "${missing}".`, missing);
  }
  const { node, from, to, reader, x, latitude, progress } = reading;
  if (node !== undefined && from !== undefined)
    return fault('INVALID_VALUE', 'A position is at a node or on a segment, not both.', 'node');
  if (node !== undefined) return unknownNode(atlas, node, 'node');
  if (from !== undefined && to !== undefined)
    return faultOfSegment(atlas, { offsetMeters: 0, ...reading, from, to });
  if (reader !== undefined && atlas.nodesByReader.has(reader)) return undefined;
  if (reader !== undefined)
    return fault('UNKNOWN_READER', `No node of the network lists the reader "${reader}".`, 'reader');
  if (progress && (x === undefined || atlas.map.isBlank)) return unknownNode(atlas, progress.lastNode);
  if (x === undefined && latitude === undefined)
    return fault(
      'MISSING_FIELD',
      'A position needs a node, a segment, a reader, x and y, or latitude and longitude.',
    );
  if (x === undefined && !atlas.geoReference)
    return fault(
      'NO_GEO_REFERENCE',
      'Latitude and longitude need a "geoReference" in the network.',
      'latitude',
    );
  return atlas.map.isBlank
    ? fault('NO_COORDINATES', "Coordinates can't be placed, as the network's nodes have no x and y.")
    : undefined;
}

function unknownNode(atlas: Atlas, node: string, field?: keyof DeviceReading): Fault | undefined {
  if (atlas.network.hasNode(node)) return undefined;
  return fault('UNKNOWN_NODE', `The network has no node "${node}".${atlas.adviceOn(node)}`, field);
}

function faultOfSegment(atlas: Atlas, { from, to, offsetMeters = 0 }: SegmentPlace): Fault | undefined {
  const segment = atlas.network.segmentBetween(from, to);
  if (!segment) {
    const unjoined = fault('UNKNOWN_SEGMENT', `No segment joins "${from}" and "${to}".`, 'to');
    return unknownNode(atlas, from, 'from') ?? unknownNode(atlas, to, 'to') ?? unjoined;
  }
  if (offsetMeters >= 0 && offsetMeters <= segment.lengthMeters + OFFSET_SLACK_METERS) return undefined;
  const message = `The offset must be from 0 to ${segment.lengthMeters} m on ${from} → ${to}, but is ${offsetMeters}.`;
  return fault('INVALID_VALUE', message, 'offsetMeters');
}
