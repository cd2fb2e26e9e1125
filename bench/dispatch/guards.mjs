// Takes each guard out of the source in turn, and drives seeded shifts until one fails that passes with the guard.
// Flags: --shifts 300 (the most to try for one guard) --only WORD
import { parseArgs } from 'node:util';
import { load, report, sourceLoader } from './support.mjs';

const { GUARDS } = load('test/simulation/guards');
const { values } = parseArgs({
  options: { shifts: { type: 'string', default: '300' }, only: { type: 'string', default: '' } },
});
const guarded = load('test/simulation/real-shift');

const rows = GUARDS.filter(({ name }) => name.includes(values.only)).map(
  ({ name, file, edit, stress, stressOn }) => {
    const unguarded = sourceLoader({ file, edit })('test/simulation/real-shift');
    const change = (disturbances, scenario) => ({ ...disturbances, ...stress, ...stressOn?.(scenario) });
    for (let seed = 1; seed <= Number(values.shifts); seed++) {
      const [fault] = unguarded.faultsOfShift(seed, change).faults;
      if (!fault || guarded.faultsOfShift(seed, change).faults.length > 0) continue;
      console.error(`${name}: seed ${seed}, ${fault}`);
      return [name, seed, fault.split(':')[0]];
    }
    process.exitCode = 1;
    return [name, `none of ${values.shifts}`, ''];
  },
);
report('dispatch-guards', ['guard', 'first shift that fails without it', 'how'], rows);
