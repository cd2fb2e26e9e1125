// Faults between the fields of one vehicle or activity.
import { successive } from './collections';
import type { Fault, Path } from './fault';
import { entriesOf, type Sketch } from './sketch';

export function entryFaults({ vehicles, activities }: Sketch): Fault[] {
  const faults: Fault[] = [];
  const report = (message: string, ...path: Path): number =>
    faults.push({ code: 'INVALID_VALUE', message, path });
  vehicles.forEach(({ speedsByGradient, offDuty }, at) => {
    const gradients = entriesOf(speedsByGradient).map(({ gradientPercent }) => gradientPercent);
    successive(gradients).forEach(([low, high], row) => {
      if (typeof low !== 'number' || typeof high !== 'number' || low < high) return;
      const message = `The gradients must rise from row to row, but ${high}% follows ${low}%.`;
      report(message, 'vehicles', at, 'speedsByGradient', row + 1, 'gradientPercent');
    });
    entriesOf(offDuty).forEach(({ fromSeconds: from, toSeconds: to }, row) => {
      if (typeof from !== 'number' || typeof to !== 'number' || from < to) return;
      const message = `A time off duty must end after it begins, but runs from ${from} s to ${to} s.`;
      report(message, 'vehicles', at, 'offDuty', row, 'toSeconds');
    });
  });
  activities.forEach(({ startSeconds: start, earliestStartSeconds: earliest }, at) => {
    if (typeof start !== 'number' || typeof earliest !== 'number' || earliest <= start) return;
    report(
      `The fixed start, ${start} s, is before the earliest start, ${earliest} s.`,
      'activities',
      at,
      'startSeconds',
    );
  });
  return faults;
}
