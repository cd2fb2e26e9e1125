// The gradients of a drawing's segments, from its heights.
import { gradientOf, planDistance, planMeters } from '../../model/edits/lines';
import { GRADIENT } from '../../model/fields/values';
import type { Point } from '../../model/scenario';
import { counted } from '../../model/words';
import type { DraftEntry } from '../draft';
import type { Findings } from '../findings';
import { pointsText } from './drawing';

/** Over less, a change of gradient is a dip that a vehicle rolls through. */
const STRETCH_METERS = 30;
const UNEVEN_PERCENT = 4;

/** A flat drawing has zero for every height, which says nothing of the ground. */
export function hasHeights(lines: { vertices: Point[] }[]): boolean {
  return lines.some(({ vertices }) => vertices.some(({ z }) => z !== undefined && Math.abs(z) >= 0.0005));
}

/** The mean gradient of a line, if it has heights and a length in plan. */
export function gradientAlong(line: Point[]): number | undefined {
  const gradient = gradientOf((line.at(-1)?.z ?? NaN) - (line[0]?.z ?? NaN), planMeters(line));
  return Number.isNaN(gradient) ? undefined : gradient;
}

export function isDrivable(gradientPercent: number): boolean {
  return Math.abs(gradientPercent) <= GRADIENT.most;
}

/** Gives each segment that states no gradient that of its line. */
export function addGradients(segments: { entry: DraftEntry; line: Point[] }[], findings: Findings): void {
  const [steep, uneven]: (typeof segments)[] = [[], []];
  for (const segment of segments) {
    const { entry, line } = segment;
    const gradient = 'gradientPercent' in entry.fields ? undefined : gradientAlong(line);
    if (gradient === undefined) continue;
    if (!isDrivable(gradient)) steep.push(segment);
    else if (gradient !== 0) entry.fields.gradientPercent = gradient;
    if (
      isDrivable(gradient) &&
      stretchesOf(line).some((part) => Math.abs(gradientAlong(part)! - gradient) > UNEVEN_PERCENT)
    )
      uneven.push(segment);
  }
  const tell = (entries: typeof segments, text: string): void => {
    if (entries.length === 0) return;
    const [{ entry, line }] = entries;
    const others = entries.length > 1 ? ` The same holds for ${counted(entries.length - 1, 'other')}.` : '';
    findings.warn(
      'GRADIENT',
      `The road between ${pointsText([line[0], line.at(-1)!])} ${text}${others}`,
      entry.placeOf([]),
    );
  };
  tell(
    steep,
    'is steeper than 45°, and was given no gradient. If it is a shaft, or an end lacks its height, mend or remove it.',
  );
  tell(
    uneven,
    'changes its gradient on the way, and was given the mean. For true driving times, put a named point where it changes.',
  );
}

function stretchesOf(line: Point[]): Point[][] {
  const stretches: Point[][] = [];
  let [start, meters] = [0, 0];
  for (let at = 1; at < line.length; at++) {
    meters += planDistance(line[at - 1], line[at]);
    if (meters < STRETCH_METERS) continue;
    stretches.push(line.slice(start, at + 1));
    [start, meters] = [at, 0];
  }
  return stretches;
}
