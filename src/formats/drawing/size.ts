// Says which unit a drawing was read in, and doubts a size that no vehicle could drive. A header's unit is often wrong.
import type { Source } from '../draft';
import { METERS_PER_UNIT, type LengthUnit } from '../read-options';
import { extent } from '../svg/axis';
import { lineMeters, type Vertex } from './drawing';

export interface DrawnUnit {
  /** In the plural: `inches`. */
  name: string;
  /** Absent for degrees, which no other unit can mend. */
  meters?: number;
  /** Follows the name: `, as its header says`. */
  reason: string;
}

export const UNIT_WORDS: Record<LengthUnit, string> = {
  m: 'metres',
  mm: 'millimetres',
  cm: 'centimetres',
  km: 'kilometres',
  in: 'inches',
  ft: 'feet',
};

/** A few vehicles' lengths, and more than the longest tunnel. */
export const LEAST_ROAD_METERS = 20;
const MOST_SPAN_METERS = 80_000;
/** So little road is likelier to be a drawing in metres whose header was never set. */
const LITTLE_ROAD_METERS = 200;

export function askedUnit(unit: LengthUnit): DrawnUnit {
  return { name: UNIT_WORDS[unit], meters: METERS_PER_UNIT[unit], reason: ', as was asked' };
}

export function tellUnit(
  unit: DrawnUnit,
  lines: { vertices: Vertex[] }[],
  { fileName, findings, settings }: Source,
): void {
  findings.tookUnit(fileName, unit.name, `Coordinates were read as ${unit.name}${unit.reason}.`);
  if (lines.length === 0) return;
  const roadMeters = lines.reduce((sum, { vertices }) => sum + lineMeters(vertices), 0);
  const points = lines.flatMap(({ vertices }) => vertices);
  const spanMeters = Math.max(
    ...(['x', 'y'] as const)
      .map((axis) => extent(points.map((point) => point[axis])))
      .map(([low, high]) => high - low),
  );
  const isPossible = (times: number): boolean =>
    roadMeters * times >= LEAST_ROAD_METERS && spanMeters * times <= MOST_SPAN_METERS;
  const timesIn = (other: LengthUnit): number => METERS_PER_UNIT[other] / (unit.meters ?? NaN);
  // Inches are the unit of a new drawing in AutoCAD, and no tunnel is laid out in them.
  const isUnlikely =
    !settings.units &&
    timesIn('m') > 1 &&
    isPossible(timesIn('m')) &&
    (roadMeters < LITTLE_ROAD_METERS || unit.meters === METERS_PER_UNIT.in);
  if (isPossible(1) && !isUnlikely) return;

  const size =
    spanMeters > MOST_SPAN_METERS
      ? `is ${amount(spanMeters / 1000)} km across, which is too large for one site`
      : `has only ${amount(roadMeters)} m of road`;
  const better = (['m', 'mm', 'km'] as const).find(
    (other) => timesIn(other) !== 1 && isPossible(timesIn(other)),
  );
  const advice = better
    ? ` If it is in ${UNIT_WORDS[better]}, give --units ${better}, which makes ${amount(roadMeters * timesIn(better))} m of road.`
    : ' Check its units.';
  findings.warn('DOUBTFUL_SIZE', `Read as ${unit.name}, the drawing ${size}.${advice}`, fileName);
}

function amount(value: number): string {
  return value.toLocaleString(
    'en',
    value < 10 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 },
  );
}
