import { Command } from 'commander';
import { addPaperOptions, loadPaperOptions } from '../../src/cli/paper-options';
import { PAPER_PARAMETERS } from '../../src/planning/paper/settings';
import { scratchFolder } from '../support/cli';

const scratch = scratchFolder();
const command = () => addPaperOptions(new Command().exitOverride());
const load = (...args) => loadPaperOptions(command().parse(args, { from: 'user' }).opts());

test('every parameter has a flag', () => {
  const names = command().options.map((option) => option.attributeName());
  expect(new Set(names)).toEqual(new Set(['settings', ...Object.keys(PAPER_PARAMETERS)]));
});

test('gives only what was asked for', async () => {
  expect(await load()).toBeUndefined();
  expect(
    await load('--no-repair', '--xi1', '0.3', '--speed-term', 'difference', '--weights', '4,3,2,1'),
  ).toEqual({
    repair: false,
    xi1: 0.3,
    speedTerm: 'difference',
    weights: [4, 3, 2, 1],
  });
  const { comparisonMatrix } = await load('--comparison-matrix', '0,1,0,0/-1,0,0,0/0,0,0,0/0,0,0,0');
  expect(comparisonMatrix[1]).toEqual([-1, 0, 0, 0]);
});

test('a flag wins over the file, and the two are checked together', async () => {
  const path = scratch.write('settings.json', { repulsion: 5, xi1: 0.9, repair: false });
  expect(await load('--settings', path, '--xi2', '1', '--repair')).toEqual({
    repulsion: 5,
    xi1: 0.9,
    xi2: 1,
    repair: true,
  });
});

test('a fault is placed at its flag, or at its line in the file', async () => {
  const path = scratch.write('bad.json', { repulsion: -1 });
  const refusal = expect(load('--settings', path, '--population-size', 'many')).rejects;
  await refusal.toThrow(
    '--population-size: populationSize: "populationSize" must be a number, but is "many".',
  );
  await refusal.toThrow(/bad.json, line 2, column 3: repulsion: "repulsion" must be at least 0/);
  await expect(load('--settings', scratch.write('list.json', [1]))).rejects.toThrow('must be an object');
});
