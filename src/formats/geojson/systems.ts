// The coordinate system that a GeoJSON file names, by way of the EPSG's register and proj4.
import type Proj4 from 'proj4';
import type { GeoPosition } from '../../model/geo';
import { isRecord } from '../../model/shape';
import type { Fields } from '../draft';
import { quoted, refusal } from '../findings';
import type { Position } from './shapes';

export interface CoordinateSystem {
  /** `EPSG:2263, NAD83 / New York Long Island (ftUS)` */
  name: string;
  /** Absent where its coordinates are degrees. */
  unit?: { name: string; meters: number };
  /** The shift of its datum against WGS 84 is not known here. It changes no length. */
  isRough: boolean;
  /** To WGS 84. Nothing where the point lies far outside the area that the system is made for. */
  toDegrees(position: Position): GeoPosition | undefined;
}

interface Registered {
  name: string;
  proj4: string | null;
  unit: string | null;
  /** North, west, south and east. */
  bbox: number[] | null;
}

const EPSG_CODE = /EPSG(?:[:/][\d.]*[:/]|[:/ ])(\d{1,6})/i;
export const WEB_MERCATOR = /(?:\D3857|900913|ESRI:+102100)$/i;
/** A grid is often used a little beyond its zone. */
const MARGIN_DEGREES = 5;

export function systemName({ crs }: Fields): string {
  const {
    name = crs,
    code,
    href,
  } = isRecord(crs) && isRecord(crs.properties) ? crs.properties : ({} as Fields);
  if (typeof code === 'number' || typeof code === 'string') return `EPSG:${code}`;
  return [name, href].find((text) => typeof text === 'string') ?? '';
}

/** Nothing where the name is from no register, as that of a site's own grid. */
export function coordinateSystem(name: string, fileName: string): CoordinateSystem | undefined {
  const code = /CRS:?8[34]$/i.test(name)
    ? '4326'
    : WEB_MERCATOR.test(name)
      ? '3857'
      : EPSG_CODE.exec(name)?.[1];
  if (code === undefined && !/^(?:urn:|https?:|ESRI|IGNF|PROJC|GEOGC|\+proj)/i.test(name)) return undefined;
  const refuse = (cause: string): Error =>
    refusal(
      'UNKNOWN_SYSTEM',
      `The coordinate system ${quoted(name)} ${cause}. Export the file in WGS 84 (EPSG:4326). If its coordinates are lengths on a flat grid, you may name their units instead.`,
      fileName,
    );
  const registered = code === undefined ? undefined : lookUp(code);
  if (!registered?.proj4) throw refuse(registered ? 'has no known projection' : 'is not known');
  // The files of corrections that some datums have are not at hand.
  const definition = registered.proj4.replace(/\+(?:nadgrids|geoidgrids)=(?!@null)\S+/g, '');
  const isDegrees = definition.includes('+proj=longlat');
  if (isDegrees ? /grad/i.test(registered.unit ?? '') : !/\+proj=(?!geocent)/.test(definition))
    throw refuse('is neither a map grid nor in degrees');
  // Programs disagree by kilometres on whether this one is worked out on a sphere or on the ellipsoid.
  if (definition.includes('+proj=eqc')) throw refuse('is one that programs work out in different ways');

  const proj4 = load('proj4') as typeof Proj4;
  let projection;
  try {
    projection = new proj4.Proj(definition);
  } catch {
    throw refuse('has a projection that Adit can not work out');
  }
  const converter = proj4(projection, proj4.WGS84);
  const meters = (projection as { to_meter?: number }).to_meter ?? 1;
  return {
    name: `EPSG:${code}, ${registered.name}`,
    unit: isDegrees
      ? undefined
      : {
          name:
            meters === 1 ? 'metres' : (registered.unit?.replace('foot', 'feet') ?? `units of ${meters} m`),
          meters,
        },
    isRough: !/\+(?:towgs84|datum|ellps=(?:GRS80|WGS84)|nadgrids=@null)/.test(definition),
    toDegrees([x, y]) {
      const [longitude, latitude] = converter.forward([x, y]);
      const isUsable =
        Number.isFinite(longitude + latitude) &&
        (isDegrees || isWithin(registered.bbox, { longitude, latitude }));
      return isUsable ? { longitude, latitude } : undefined;
    },
  };
}

function isWithin(area: Registered['bbox'], { longitude, latitude }: GeoPosition): boolean {
  const [north, west, south, east] = area ?? [90, -180, -90, 180];
  const width = east - west + (east < west ? 360 : 0);
  return (
    latitude <= north + MARGIN_DEGREES &&
    latitude >= south - MARGIN_DEGREES &&
    (longitude - west + MARGIN_DEGREES + 360) % 360 <= width + 2 * MARGIN_DEGREES
  );
}

function lookUp(code: string): Registered | undefined {
  try {
    return load(`epsg-index/s/${Number(code)}.json`) as Registered;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

/** Loaded on first use, as few files name a system. */
function load(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name);
}
