// The results of a sweep as pictures, after Figures 12 to 14 of the paper.
import { FAINT_INK, lineStyle } from '../../formats/svg/canvas';
import { chartSvg, type Series } from '../../formats/svg/chart';
import { groupBy } from '../../model/collections';
import type { Point } from '../../model/scenario';
import type { PublishedPoint } from './published';
import { describeExperiment, type SweepResult } from './report';

/** The text of each SVG file, by its name. */
export function sweepCharts(results: SweepResult[]): Map<string, string> {
  const charts = new Map<string, string>();
  // Tables 2 to 5 are one experiment, with a table for each kf.
  for (const [tables, members] of groupBy(results, ({ table }) => (table <= 5 ? '2-5' : String(table)))) {
    const series = frontSeries(members, describeExperiment);
    charts.set(`table-${tables}-fronts.svg`, chart(`Table ${tables}: fronts of all seeds together`, series));
  }
  for (const result of results) {
    const title = `Table ${result.table}: ${describeExperiment(result)}`;
    const series: Series[] = [
      {
        name: 'populations of seed 1',
        kind: 'scatter',
        color: `${FAINT_INK}55`,
        points: result.population.map(pointOf),
      },
      ...frontSeries([result], () => 'front'),
    ];
    charts.set(`table-${result.table}-gap-${result.maxGapSeconds / 60}-population.svg`, chart(title, series));
  }
  return charts;
}

/** Ours are solid, and the paper's are dashed in the same colours. */
function frontSeries(results: SweepResult[], nameOf: (result: SweepResult) => string): Series[] {
  return (['front', 'published'] as const).flatMap((source) =>
    results.flatMap((result, at): Series[] => {
      const points = result[source]?.toReversed().map(pointOf);
      const dashed = source === 'published';
      const name = `${dashed ? 'paper' : 'ours'}: ${nameOf(result)}`;
      return points ? [{ name, kind: 'step', marked: true, dashed, color: lineStyle(at).color, points }] : [];
    }),
  );
}

function pointOf({ makespanSeconds, conflicts }: PublishedPoint): Point {
  return { x: makespanSeconds / 60, y: conflicts.total };
}

function chart(title: string, series: Series[]): string {
  return chartSvg({
    title,
    x: { label: 'Makespan (min)' },
    y: { label: 'Conflicts', scale: 'count', include: [0] },
    series,
  });
}
