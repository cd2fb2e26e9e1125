import type { FrontPoint } from '../../planning/plan';
import type { Markup } from '../markup';
import { FAINT_INK } from '../svg/canvas';
import { chartMarkup, type Series } from '../svg/chart';

export type FrontFigures = Pick<FrontPoint, 'makespanSeconds' | 'conflicts'>;

export interface Front {
  points: FrontFigures[];
  lowerBoundSeconds?: number;
}

export function frontChart({ points: front, lowerBoundSeconds }: Front, shown?: FrontFigures): Markup {
  const pointOf = ({ conflicts, makespanSeconds }: FrontFigures): Series['points'][number] => ({
    x: conflicts.total,
    y: makespanSeconds,
  });
  const points = front.map(pointOf).sort((a, b) => a.x - b.x);
  const series: Series[] = [{ name: 'Best schedules', kind: 'step', marked: true, points }];
  if (shown) series.push({ name: 'The schedule in this report', kind: 'scatter', points: [pointOf(shown)] });
  if (lowerBoundSeconds !== undefined) {
    const level = [0, points.at(-1)?.x || 1].map((x) => ({ x, y: lowerBoundSeconds }));
    series.push({
      name: 'Lower bound with no conflict',
      kind: 'line',
      dashed: true,
      color: FAINT_INK,
      points: level,
    });
  }
  return chartMarkup({
    title: 'Time against conflicts',
    x: { label: 'Conflicts', scale: 'count', include: [0] },
    y: { label: 'Makespan', scale: 'clock' },
    series,
  });
}
