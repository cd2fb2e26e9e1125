// What the coordinates of a GeoJSON file mean: degrees, as the standard has it, or a map grid, as surveyors do.
import { planDistance, roundMeters } from '../../model/edits/lines';
import { toMeters, type GeoPosition } from '../../model/geo';
import type { GeoReference, Point } from '../../model/scenario';
import type { Fields, Source } from '../draft';
import type { Vertex } from '../drawing/drawing';
import { askedUnit, type DrawnUnit } from '../drawing/size';
import { quoted, refusal } from '../findings';
import { extent } from '../svg/axis';
import type { Position } from './shapes';
import { coordinateSystem, systemName, WEB_MERCATOR, type CoordinateSystem } from './systems';

export interface Frame {
  lineOf: (positions: Position[]) => Vertex[];
  unit: DrawnUnit;
  geoReference?: GeoReference;
}

/** What Adit's own export names where a network has no place on the earth. */
export const SITE_GRID = 'LOCAL_CS["Site grid",UNIT["metre",1]]';

/** Some 200 km. No site is wider, so a file that is holds small numbers of metres. */
const WIDEST_SITE_DEGREES = 2;
/** How far a grid's scale may be from 1 for its lengths to stand, for it to be tied to the earth, and to be kept at all. */
const SCALE_ERROR = { negligible: 5e-5, tied: 1e-3, kept: 5e-3 };
/** A reference that misses a grid by more was not made for it. */
const SAME_GRID_METERS = 100;

export function frameOf(
  document: Fields,
  positions: Position[],
  source: Source,
  known?: GeoReference,
): Frame {
  const { fileName, findings, settings } = source;
  const name = systemName(document);
  // No unit makes lengths of its metres, which are stretched by half at the latitude of the Alps.
  if (settings.units && !WEB_MERCATOR.test(name)) return flatFrame(askedUnit(settings.units));
  const system = coordinateSystem(name, fileName);
  if (system?.isRough) {
    const message = `The datum of ${system.name} was taken as WGS 84. Lengths are true, but the site's place on the earth may be some 100 m out. For satellite positions, tie the map to two known points.`;
    findings.warn('ROUGH_PLACE', message, fileName);
  }
  if (system?.unit) return gridFrame(system, system.unit, positions[0], source, known);

  const [x, y] = [0, 1].map((axis) => extent(positions.map((position) => position[axis])));
  const fitsDegrees = x[0] >= -180 && x[1] <= 180 && y[0] >= -90 && y[1] <= 90;
  const isSmall =
    Math.max(Math.min(x[1] - x[0], widthOverDateLine(positions)), y[1] - y[0]) < WIDEST_SITE_DEGREES;
  const isNearZero = [...x, ...y].every((value) => Math.abs(value) <= 360);
  if (system || (name === '' && isSmall && isNearZero)) {
    const message =
      'The coordinates are out of range for longitude and latitude, in that order. Swap them, or name their units.';
    if (!fitsDegrees) throw refusal('AMBIGUOUS', message, fileName);
    const unit = { name: 'degrees', reason: system ? ` (${system.name})` : ' of longitude and latitude' };
    return earthFrame(
      unit,
      positions[0],
      (position) => system?.toDegrees(position) ?? { longitude: position[0], latitude: position[1] },
      known,
    );
  }
  if (name === '' && fitsDegrees)
    findings.warn(
      'UNITS',
      'The coordinates were read as metres, as they are too far apart for degrees. If that is wrong, name the units.',
      fileName,
    );
  else if (name !== '' && name !== SITE_GRID)
    findings.warn(
      'UNITS',
      `${quoted(name)} is no EPSG system, so the coordinates were read as metres. If that is wrong, name the units.`,
      fileName,
    );
  return flatFrame({
    name: 'metres',
    meters: 1,
    reason: name === SITE_GRID ? ', as the file says' : ', as the file names no known system',
  });
}

function widthOverDateLine(positions: Position[]): number {
  const [west, east] = extent(positions.map(([longitude]) => (longitude + 360) % 360));
  return east - west;
}

/** `stretch` is the metres on the ground in a metre of the grid. */
function flatFrame(unit: DrawnUnit, stretch = 1): Frame {
  const { meters = 1 } = unit;
  const lineOf = (positions: Position[]): Vertex[] => {
    const line = positions.map(([x, y, z]): Point => ({
      x: x * meters,
      y: y * meters,
      z: z === undefined ? z : z * meters,
    }));
    const trueMeters = (from: Point, to: Point): number =>
      Math.hypot(planDistance(from, to) * stretch, (to.z ?? NaN) - (from.z ?? NaN) || 0);
    return stretch === 1
      ? line
      : line.map((point, at) =>
          at === 0 ? point : { ...point, arcMeters: trueMeters(line[at - 1], point) },
        );
  };
  return { unit, lineOf };
}

function earthFrame(
  unit: DrawnUnit,
  first: Position,
  toDegrees: (position: Position) => GeoPosition,
  known?: GeoReference,
): Frame {
  const geoReference = known ?? { ...toDegrees(first), rotationDegrees: 0 };
  const vertexOf = (position: Position): Vertex => ({
    ...toMeters(geoReference, toDegrees(position)),
    z: position[2] === undefined ? undefined : position[2] * (unit.meters ?? 1),
  });
  return { unit, geoReference, lineOf: (positions) => positions.map(vertexOf) };
}

/** A surveyor's grid is kept, since tables and trackers use it too. One that distorts, as Mercator does, is not. */
function gridFrame(
  system: CoordinateSystem,
  { name, meters }: { name: string; meters: number },
  [x, y]: Position,
  source: Source,
  known?: GeoReference,
): Frame {
  const unit = { name, meters, reason: ` (${system.name})` };
  const probeMeters = 100;
  const probes = [
    [x, y],
    [x + probeMeters / meters, y],
    [x, y + probeMeters / meters],
  ];
  const [origin, ...ahead] = probes.flatMap((position) => system.toDegrees(position) ?? []);
  const outside = `The coordinates lie outside the area of ${system.name}`;
  if (ahead.length < 2) {
    source.findings.warn(
      'UNITS',
      `${outside}, so they were read as ${name} on a flat grid, with no place on the earth.`,
      source.fileName,
    );
    return flatFrame(unit);
  }
  const [east, north] = ahead.map((position) => toMeters({ ...origin, rotationDegrees: 0 }, position));
  const stretches = [east, north].map((point) => Math.hypot(point.x, point.y) / probeMeters);
  const error = Math.max(...stretches.map((stretch) => Math.abs(stretch - 1)));
  const onGrid = { x: roundMeters(x * meters), y: roundMeters(y * meters) };
  const isConformal = Math.abs(stretches[0] - stretches[1]) < SCALE_ERROR.negligible;
  if (
    error > SCALE_ERROR.kept ||
    !isConformal ||
    (known && planDistance(toMeters(known, origin), onGrid) > SAME_GRID_METERS)
  ) {
    const toDegrees = (position: Position): GeoPosition => {
      const degrees = system.toDegrees(position);
      if (!degrees) throw refusal('INVALID_GEOJSON', `${outside}: ${position.join(', ')}.`, source.fileName);
      return degrees;
    };
    return earthFrame(unit, [x, y], toDegrees, known);
  }
  const rotationDegrees = Number(((Math.atan2(north.x, north.y) * 180) / Math.PI).toFixed(6)) + 0;
  return {
    ...flatFrame(unit, error < SCALE_ERROR.negligible ? 1 : stretches[0]),
    geoReference:
      known ?? (error <= SCALE_ERROR.tied ? { ...origin, rotationDegrees, ...onGrid } : undefined),
  };
}
