import { basename, join } from 'node:path';
import { checkSchedule } from '../../src/model/check';
import { conflictEntropy, nodeEntropy } from '../../src/model/entropy';
import { Network } from '../../src/model/network';
import { example, examplePath, readJsonFile, root } from '../support/examples';

const fixture = (name) => readJsonFile(join(root, 'test/fixtures/check-cases', name));

test('Table 8 of the paper ends at 135 min with its two crossings', () => {
  const result = checkSchedule(example('xie-2026'), readJsonFile(examplePath('xie-2026.table8.schedule')));
  expect(result).toMatchObject({
    violations: [],
    makespanSeconds: 8100,
    conflicts: { total: 2, crossing: 2 },
  });
  expect(result.conflictList).toMatchObject([
    { node: '6', atSeconds: 29 * 60, vehicleIds: ['4', '5'] },
    { node: '14', atSeconds: 49 * 60, vehicleIds: ['7', '9'] },
  ]);
});

const KNOWN = { ...fixture('expected.json'), ...fixture('expected-work.json') };

test.each(Object.entries<any>(KNOWN))('%s has its known counts', (file, expected) => {
  const { makespanSeconds, conflicts, lateSeconds = 0 } = expected;
  const result = checkSchedule(example(basename(expected.scenario, '.json')), fixture(file));
  expect(result).toMatchObject({ violations: [], warnings: [], makespanSeconds, lateSeconds, conflicts });
});

describe('entropy', () => {
  const mixed = { crossing: 2, headOn: 1, congestion: 1, overtaking: 0, following: 0 };

  test('of a node grows with the mix of kinds, and weighs more at a bottleneck', () => {
    expect(nodeEntropy(mixed, false)).toBeCloseTo(1.0397, 4);
    expect(nodeEntropy(mixed, true)).toBeCloseTo(1.2477, 4);
    expect(nodeEntropy({ ...mixed, headOn: 0, congestion: 0 }, true)).toBe(0);
  });

  test('of a vehicle is the mean over its conflicts', () => {
    const { byVehicle, total } = conflictEntropy(new Network(example('xie-2026')), [
      { kind: 'crossing', node: '1', vehicleIds: ['a', 'b'] },
      { kind: 'headOn', node: '1', vehicleIds: ['b', 'c'] },
      { kind: 'crossing', node: '2', vehicleIds: ['a', 'd'] },
    ]);
    expect(total).toBeCloseTo(Math.LN2);
    expect(byVehicle.get('a')).toBeCloseTo(Math.LN2 / 2);
    expect(byVehicle.get('b')).toBeCloseTo(Math.LN2);
    expect(byVehicle.get('d')).toBe(0);
  });
});
