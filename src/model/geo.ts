// Latitude and longitude (WGS 84) to and from the network's metres. Distance and bearing from the reference point are
// kept, so lengths over a site of 20 km are true to a few centimetres, at the poles and the date line too.
import type { GeoReference, Point } from './scenario';

export interface GeoPosition {
  latitude: number;
  longitude: number;
}

const EQUATOR_RADIUS_METERS = 6_378_137;
const MEAN_RADIUS_METERS = 6_371_009;
const ECCENTRICITY_SQUARED = 0.00669437999014;
const RADIANS_PER_DEGREE = Math.PI / 180;

type Vector = number[];

export function toMeters(reference: GeoReference, position: GeoPosition): Point {
  const origin = fromEarthCentre(reference);
  const offset = fromEarthCentre(position).map((part, axis) => part - origin[axis]);
  const [x, y, up] = axesAt(reference).map((axis) => dot(axis, offset));
  const flatMeters = Math.hypot(x, y);
  const arcMeters = MEAN_RADIUS_METERS * Math.atan2(flatMeters, MEAN_RADIUS_METERS + up);
  const [across, along] =
    flatMeters === 0 ? [0, arcMeters] : [(x * arcMeters) / flatMeters, (y * arcMeters) / flatMeters];
  return { x: across + (reference.x ?? 0), y: along + (reference.y ?? 0) };
}

export function toGeoPosition(reference: GeoReference, point: Point): GeoPosition {
  const [x, y] = [point.x - (reference.x ?? 0), point.y - (reference.y ?? 0)];
  const angle = Math.hypot(x, y) / MEAN_RADIUS_METERS;
  const shrink = angle === 0 ? 1 : Math.sin(angle) / angle;
  const local = [x * shrink, y * shrink, MEAN_RADIUS_METERS * (Math.cos(angle) - 1)];
  const axes = axesAt(reference);
  const [a, b, polar] = fromEarthCentre(reference).map(
    (part, at) => part + dot(local, [axes[0][at], axes[1][at], axes[2][at]]),
  );
  return {
    latitude: Math.atan2(polar, (1 - ECCENTRICITY_SQUARED) * Math.hypot(a, b)) / RADIANS_PER_DEGREE,
    longitude: Math.atan2(b, a) / RADIANS_PER_DEGREE,
  };
}

function fromEarthCentre({ latitude, longitude }: GeoPosition): Vector {
  const [sinLatitude, cosLatitude] = sineAndCosine(latitude);
  const [sinLongitude, cosLongitude] = sineAndCosine(longitude);
  const radius = EQUATOR_RADIUS_METERS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude ** 2);
  return [
    radius * cosLatitude * cosLongitude,
    radius * cosLatitude * sinLongitude,
    radius * (1 - ECCENTRICITY_SQUARED) * sinLatitude,
  ];
}

/** The directions of the network's x, its y, and up. */
function axesAt({ latitude, longitude, rotationDegrees }: GeoReference): Vector[] {
  const [sinLatitude, cosLatitude] = sineAndCosine(latitude);
  const [sinLongitude, cosLongitude] = sineAndCosine(longitude);
  const [sinTurn, cosTurn] = sineAndCosine(rotationDegrees);
  const east = [-sinLongitude, cosLongitude, 0];
  const north = [-sinLatitude * cosLongitude, -sinLatitude * sinLongitude, cosLatitude];
  return [
    east.map((part, axis) => part * cosTurn - north[axis] * sinTurn),
    east.map((part, axis) => part * sinTurn + north[axis] * cosTurn),
    [cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude],
  ];
}

function sineAndCosine(degrees: number): [number, number] {
  return [Math.sin(degrees * RADIANS_PER_DEGREE), Math.cos(degrees * RADIANS_PER_DEGREE)];
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
