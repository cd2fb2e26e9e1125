// What the coordinates of a GeoJSON file mean: degrees, as the standard has it, or projected lengths, as surveyors do.
import { toMeters, type GeoPosition } from '../../model/geo';
import type { GeoReference } from '../../model/scenario';
import { isRecord } from '../../model/shape';
import type { Fields, Source } from '../draft';
import type { Vertex } from '../drawing/drawing';
import { refusal } from '../findings';
import { METERS_PER_UNIT } from '../read-options';
import { extent } from '../svg/axis';
import type { Position } from './shapes';

export interface Frame {
  vertexOf: (position: Position) => Vertex;
  geoReference?: GeoReference;
}

/** EPSG numbers its geographic systems from 4000 to 4999, but for China's projected ones in between. */
const GEOGRAPHIC = /CRS:?84|\D(?:4[0-3]\d\d|4490|46(?:1[279]|74)|4979|7844|6318|6668)$/i;
const WEB_MERCATOR = /\D(?:3857|900913)$/;
const WEB_MERCATOR_RADIUS_METERS = 6_378_137;
/** Some 200 km. No site is wider, so a file that is holds small numbers of metres. */
const WIDEST_SITE_DEGREES = 2;

export function frameOf(
  document: Fields,
  positions: Position[],
  source: Source,
  known?: GeoReference,
): Frame {
  const { units } = source.settings;
  const system = systemName(document);
  if (WEB_MERCATOR.test(system)) return geographicFrame(positions[0], fromWebMercator, known);
  const [x, y] = [0, 1].map((axis) => extent(positions.map((position) => position[axis])));
  const fitsDegrees = x[0] >= -180 && x[1] <= 180 && y[0] >= -90 && y[1] <= 90;
  const isSmall =
    Math.max(Math.min(x[1] - x[0], widthOverDateLine(positions)), y[1] - y[0]) < WIDEST_SITE_DEGREES;
  const isNearZero = [...x, ...y].every((value) => Math.abs(value) <= 360);
  if (!units && (GEOGRAPHIC.test(system) || (system === '' && isSmall && isNearZero))) {
    if (fitsDegrees)
      return geographicFrame(positions[0], ([longitude, latitude]) => ({ longitude, latitude }), known);
    const message =
      'The coordinates are out of range for longitude and latitude, in that order. Swap them, or name their units.';
    throw refusal('AMBIGUOUS', message, source.fileName);
  }
  if (!units && system === '' && fitsDegrees) {
    const message =
      'The coordinates were read as metres, as they are too far apart for degrees. If that is wrong, name the units.';
    source.findings.warn('UNITS', message, source.fileName);
  }
  const scale = METERS_PER_UNIT[units ?? 'm'];
  return {
    vertexOf: ([east, north, z]) => ({
      x: east * scale,
      y: north * scale,
      z: z === undefined ? z : z * scale,
    }),
  };
}

function systemName({ crs }: Fields): string {
  const name = isRecord(crs) && isRecord(crs.properties) ? crs.properties.name : undefined;
  return typeof name === 'string' ? name : '';
}

function widthOverDateLine(positions: Position[]): number {
  const [west, east] = extent(positions.map(([longitude]) => (longitude + 360) % 360));
  return east - west;
}

function geographicFrame(
  first: Position,
  toDegrees: (position: Position) => GeoPosition,
  known?: GeoReference,
): Frame {
  const geoReference = known ?? { ...toDegrees(first), rotationDegrees: 0 };
  return {
    geoReference,
    vertexOf: (position) => ({ ...toMeters(geoReference, toDegrees(position)), z: position[2] }),
  };
}

// Its metres are stretched by half at the latitude of the Alps, so they can't be taken as lengths.
function fromWebMercator([x, y]: Position): GeoPosition {
  const degrees = (radians: number): number => (radians * 180) / Math.PI;
  return {
    longitude: degrees(x / WEB_MERCATOR_RADIUS_METERS),
    latitude: degrees(Math.atan(Math.sinh(y / WEB_MERCATOR_RADIUS_METERS))),
  };
}
