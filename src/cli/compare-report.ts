// A comparison of policies in words.
import { clock, counted, duration } from '../model/words';
import type { Comparison, PolicyFigures } from '../simulation/compare';
import type { MeanInterval } from '../simulation/statistics';
import { table } from './output';

export function describeComparison({ shifts, policies }: Comparison): string {
  const base = policies.at(-1)!;
  const isAnyLate = policies.some(({ lateSeconds }) => lateSeconds.mean > 0);
  const rows = policies.map(({ policy, makespanSeconds, lateSeconds, conflicts }) => [
    policy,
    ...[makespanSeconds.mean, makespanSeconds.low, makespanSeconds.high, lateSeconds.mean].map((seconds) =>
      clock(Math.round(seconds)),
    ),
    conflicts,
  ]);
  return [
    `Means of ${shifts} shifts, each with the same delays under every policy. Ranges are 95% confidence intervals.`,
    table(['policy', 'makespan', 'from', 'to', 'past deadlines', 'conflicts in all'], rows),
    policies.flatMap((one) => describeGain(one, base, isAnyLate)).join('\n'),
    isAnyLate &&
      policies.length > 1 &&
      'The makespan takes no account of deadlines, and Adit meets deadlines first.',
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeGain(
  { policy, gain, conflicts }: PolicyFigures,
  base: PolicyFigures,
  isAnyLate: boolean,
): string[] {
  if (!gain) return [];
  const percent = ((100 * Math.abs(gain.makespanSeconds.mean)) / (base.makespanSeconds.mean || 1)).toFixed(1);
  return [
    `${policy} against ${base.policy}:`,
    `  makespan: ${describeEstimate(gain.makespanSeconds, ['shorter', 'longer'], `, or ${percent}%`)}`,
    ...(isAnyLate ? [`  past deadlines: ${describeEstimate(gain.lateSeconds, ['less', 'more'])}`] : []),
    ...(conflicts > base.conflicts
      ? [`  but with ${counted(conflicts, 'conflict')}, which cost no time here and would on a site`]
      : []),
  ];
}

function describeEstimate({ mean, low, high }: MeanInterval, [better, worse]: string[], share = ''): string {
  const size = (seconds: number): string => duration(Math.round(Math.abs(seconds)));
  if (low === 0 && high === 0) return 'the same';
  if (low <= 0 && high >= 0)
    return `no sure difference (from ${size(low)} ${worse} to ${size(high)} ${better})`;
  const [least, most] = mean > 0 ? [low, high] : [high, low];
  return `${size(mean)} ${mean > 0 ? better : worse}${share} (${size(least)} to ${size(most)})`;
}
