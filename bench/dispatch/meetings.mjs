// True meetings and unfinished shifts, in seeded shifts with real vehicles, sensors and links.
// Flags: --shifts 1000 --first-seed 1
import { parseArgs } from 'node:util';
import { load, report } from './support.mjs';

const { faultsOfShift } = load('test/simulation/real-shift');
const { values } = parseArgs({
  options: { shifts: { type: 'string', default: '1000' }, 'first-seed': { type: 'string', default: '1' } },
});

const kindOf = ({ readers, positionNoiseMeters }) =>
  readers ? 'readers' : positionNoiseMeters ? 'x and y' : 'node or segment';
const totals = new Map();
for (let seed = Number(values['first-seed']), left = Number(values.shifts); left > 0; seed++, left--) {
  const { faults, driven, settings } = faultsOfShift(seed);
  const counts = [
    1,
    driven.meetings.length > 0,
    driven.unfinishedTripIds.length > 0,
    driven.conflicts.total > 0,
  ];
  for (const kind of [kindOf(settings.disturbances), 'all'])
    totals.set(
      kind,
      counts.map((count, at) => Number(count) + (totals.get(kind)?.[at] ?? 0)),
    );
  if (faults.length === 0) continue;
  console.error(`Seed ${seed}: ${faults[0]}`);
  process.exitCode = 1;
}
report(
  'dispatch-meetings',
  ['positions by', 'shifts', 'with a meeting', 'unfinished', 'with a clearance or capacity broken'],
  [...totals].sort(([, a], [, b]) => a[0] - b[0]).map(([kind, counts]) => [kind, ...counts]),
);
