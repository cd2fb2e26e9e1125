// The points and lines of a GeoJSON file, with their coordinates as written.
import { isRecord } from '../../model/shape';
import { counted } from '../../model/words';
import type { Fields, Source } from '../draft';
import { refusal } from '../findings';
import { checkLimit } from '../limits';

export type Position = number[];

export interface Shape {
  kind: 'point' | 'line';
  positions: Position[];
  properties: Fields;
  place: string;
}

const TYPES = /^(?:FeatureCollection|Feature|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))$/;

export function isGeoJson(document: unknown): document is Fields {
  return isRecord(document) && typeof document.type === 'string' && TYPES.test(document.type);
}

export function shapesOf(document: Fields, { fileName, findings }: Source): Shape[] {
  const features =
    document.type === 'FeatureCollection' ? listOf(document.features, 'features', fileName) : [document];
  checkLimit('entities', features.length, fileName);
  const shapes: Shape[] = [];
  const others: string[] = [];
  let vertexCount = 0;
  features.forEach((feature, at) => {
    const place = `${fileName}, feature ${at + 1}`;
    const { id, properties, geometry = feature } = isRecord(feature) ? feature : ({} as Fields);
    const own = isRecord(properties) ? properties : {};
    const found = geometryShapes(geometry, place);
    if (found.length === 0) others.push(place);
    for (const shape of found) {
      checkLimit('vertices', (vertexCount += shape.positions.length), fileName);
      // A number as the id is a mere row count; text may be the name.
      shapes.push({ ...shape, properties: typeof id === 'string' ? { point: id, ...own } : own, place });
    }
  });
  if (others.length > 0)
    findings.warn(
      'IGNORED',
      `Only lines and points are read, which leaves out ${counted(others.length, 'feature')}.`,
      others[0],
    );
  return shapes;
}

function geometryShapes(geometry: unknown, place: string): Pick<Shape, 'kind' | 'positions'>[] {
  if (!isRecord(geometry)) return [];
  const list = (value: unknown): unknown[] => listOf(value, 'coordinates', place);
  const point = (value: unknown): Pick<Shape, 'kind' | 'positions'> => ({
    kind: 'point',
    positions: [positionOf(value, place)],
  });
  const line = (value: unknown): Pick<Shape, 'kind' | 'positions'>[] =>
    list(value).length < 2
      ? []
      : [{ kind: 'line', positions: list(value).map((item) => positionOf(item, place)) }];
  switch (geometry.type) {
    case 'Point':
      return [point(geometry.coordinates)];
    case 'MultiPoint':
      return list(geometry.coordinates).map(point);
    case 'LineString':
      return line(geometry.coordinates);
    case 'MultiLineString':
      return list(geometry.coordinates).flatMap(line);
    case 'GeometryCollection':
      return listOf(geometry.geometries, 'geometries', place).flatMap((part) => geometryShapes(part, place));
    default:
      return [];
  }
}

function listOf(value: unknown, field: string, place: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw refusal('INVALID_GEOJSON', `"${field}" must be a list.`, place);
}

function positionOf(value: unknown, place: string): Position {
  const parts = Array.isArray(value) ? (value as unknown[]).slice(0, value[2] === null ? 2 : 3) : [];
  if (parts.length >= 2 && parts.every((part) => typeof part === 'number' && Math.abs(part) < 1e15))
    return parts as Position;
  throw refusal('INVALID_GEOJSON', 'Each position must be a list of two or three numbers.', place);
}
