// The results of a sweep as text.
import type { Experiment, ExperimentResult } from '../../planning/paper/experiments';
import { mean, standardError } from '../../simulation/statistics';
import { table } from '../output';
import type { PublishedPoint } from './published';

export interface SweepResult extends ExperimentResult {
  /** Only for the paper's own scenario. */
  published?: PublishedPoint[];
}

export function describeExperiment({ repulsion, repair, minGapSeconds, maxGapSeconds }: Experiment): string {
  return `kf ${repulsion}, gaps ${minGapSeconds / 60}-${maxGapSeconds / 60} min, ${repair ? 'repair' : 'no repair'}`;
}

export function describeSweep(results: SweepResult[]): string {
  const header = ['Table', 'Setting', 'Solved', 'Fewest conflicts', 'Its minutes', 'Quickest minutes'];
  const comparison = results.some(({ published }) => published) ? ["Paper's first", 'Matched'] : [];
  return [
    'Fronts as (minutes, conflicts), of all seeds together',
    ...results.map(describeFronts),
    'Means over the seeds that found a schedule, with their standard errors',
    table([...header, ...comparison], results.map(summaryRow)),
    ...(comparison.length > 0
      ? ["Matched: the seeds that are as good or better at every point of the paper's front."]
      : []),
  ].join('\n\n');
}

function describeFronts(result: SweepResult): string {
  return [
    `Table ${result.table}: ${describeExperiment(result)}`,
    `  ours   ${result.front.map(describePoint).join(' ') || "no schedule within the scenario's limits"}`,
    ...(result.published ? [`  paper  ${result.published.map(describePoint).join(' ')}`] : []),
  ].join('\n');
}

function describePoint({ makespanSeconds, conflicts }: PublishedPoint): string {
  return `(${Number((makespanSeconds / 60).toFixed(1))}, ${conflicts.total})`;
}

function summaryRow(result: SweepResult): (string | number)[] {
  const { runs, published } = result;
  const fronts = runs.map(({ front }) => front).filter((front) => front.length > 0);
  const row = [
    result.table,
    describeExperiment(result),
    `${fronts.length}/${runs.length}`,
    describeMean(fronts.map((front) => front[0].conflicts.total)),
    describeMean(fronts.map((front) => front[0].makespanSeconds / 60)),
    describeMean(fronts.map((front) => front[front.length - 1].makespanSeconds / 60)),
  ];
  if (!published) return row;
  const matching = fronts.filter((front) => published.every((point) => matches(front, point)));
  return [...row, describePoint(published[0]), `${matching.length}/${runs.length}`];
}

function matches(front: PublishedPoint[], point: PublishedPoint): boolean {
  return front.some(
    ({ makespanSeconds, conflicts }) =>
      makespanSeconds <= point.makespanSeconds && conflicts.total <= point.conflicts.total,
  );
}

function describeMean(values: number[]): string {
  if (values.length === 0) return '-';
  const text = mean(values).toFixed(1);
  return values.length === 1 ? text : `${text} ± ${standardError(values).toFixed(1)}`;
}
