import { InputError } from '../../model/fault';
import { toGeoPosition } from '../../model/geo';
import { Network } from '../../model/network';
import type { Layout, Point, Scenario } from '../../model/scenario';
import { someOf } from '../findings';
import { SITE_GRID } from './frame';

/** Nine decimals of a degree are a tenth of a millimetre. */
const DEGREE_DECIMALS = 9;

/** In longitude and latitude where the network has a geoReference, and else in its own metres. */
export function writeGeoJson({
  nodes,
  segments,
  geoReference,
}: Layout & Pick<Scenario, 'geoReference'>): string {
  const unplaced = nodes.filter(({ x }) => x === undefined).map(({ id }) => id);
  if (unplaced.length > 0)
    throw InputError.of(
      'NO_COORDINATES',
      `GeoJSON needs x and y for every node. These have none: ${someOf(unplaced)}.`,
    );
  const network = new Network({ nodes, segments });
  const positionOf = ({ x = 0, y = 0, z }: Partial<Point>): number[] => {
    const height = z === undefined ? [] : [z];
    if (!geoReference) return [x, y, ...height];
    const { longitude, latitude } = toGeoPosition(geoReference, { x, y });
    return [longitude, latitude].map((degrees) => Number(degrees.toFixed(DEGREE_DECIMALS))).concat(height);
  };
  const points = nodes.map(({ x, y, z, ...properties }) =>
    feature(properties, 'Point', positionOf({ x, y, z })),
  );
  const lines = segments.map(({ bends = [], ...properties }) => {
    const path = [network.node(properties.from), ...bends, network.node(properties.to)];
    return feature(properties, 'LineString', path.map(positionOf));
  });
  // Either member lets the file be imported again at the same x and y.
  const frame = geoReference ? { geoReference } : { crs: { type: 'name', properties: { name: SITE_GRID } } };
  return `${JSON.stringify({ type: 'FeatureCollection', ...frame, features: points.concat(lines) })}\n`;
}

function feature(properties: object, type: string, coordinates: unknown): object {
  return { type: 'Feature', properties, geometry: { type, coordinates } };
}
