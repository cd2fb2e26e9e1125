// Ties a map to latitude and longitude.
import { toMeters, type GeoPosition } from '../geo';
import type { GeoReference, Point } from '../scenario';
import { refused } from './editable';
import { planDistance, roundMeters } from './lines';

export type KnownPoint = Point & GeoPosition;

/** Nearer points can't show which way is north. */
const LEAST_APART_METERS = 10;
/** What two readings of a handheld receiver may be out by, and a map grid's scale. */
const MISFIT = { meters: 10, share: 0.01 };

/** The first point is met exactly, and the second gives the direction. It is missed by `misfitMeters`. */
export function geoReferenceFrom(
  first: KnownPoint,
  second: KnownPoint,
): { geoReference: GeoReference; misfitMeters: number } {
  for (const { x, y, latitude, longitude } of [first, second])
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && Number.isFinite(x + y)))
      throw refused('Each point needs x and y, a latitude from -90 to 90 and a longitude from -180 to 180.');
  const { latitude, longitude, x, y } = first;
  const onEarth = toMeters({ latitude, longitude, rotationDegrees: 0 }, second);
  const [mapMeters, earthMeters] = [planDistance(first, second), Math.hypot(onEarth.x, onEarth.y)];
  if (Math.min(mapMeters, earthMeters) < LEAST_APART_METERS)
    throw refused(`The two points must be at least ${LEAST_APART_METERS} m apart.`);
  const misfitMeters = roundMeters(Math.abs(mapMeters - earthMeters));
  if (misfitMeters > MISFIT.meters + MISFIT.share * mapMeters)
    throw refused(
      `The points are ${Math.round(mapMeters)} m apart on the map, but ${Math.round(earthMeters)} m on the earth. Check the map's units, and the order of latitude and longitude.`,
    );
  const turn = Math.atan2(onEarth.x, onEarth.y) - Math.atan2(second.x - x, second.y - y);
  const rotationDegrees =
    Math.round((Math.atan2(Math.sin(turn), Math.cos(turn)) * 180e6) / Math.PI) / 1e6 + 0;
  return { geoReference: { latitude, longitude, rotationDegrees, x, y }, misfitMeters };
}
