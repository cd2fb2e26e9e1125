import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCENARIO_FIELDS } from '../../src/model/fields/scenario';
import { parseScenario } from '../../src/model/parse-scenario';
import { adit, scratchFolder } from '../support/cli';
import { root } from '../support/examples';

const scratch = scratchFolder();
const page = readFileSync(join(root, 'docs/scenario-format.md'), 'utf8');
const block = (label) => page.match(new RegExp(`\`\`\`\\w+ ${label}\\n([^]*?)\`\`\``))![1];

test('the example prints what the page shows', async () => {
  const files = ['scenario', 'schedule'].map((name) => scratch.write(`${name}.json`, block(name)));
  expect(await adit('check', ...files)).toMatchObject({ status: 0, stdout: block('output') });
});

test('the three ways to write a trip are read', () => {
  const { trips } = parseScenario({ ...JSON.parse(block('scenario')), trips: JSON.parse(block('trips')) });
  expect(trips.map(({ site, stops }) => site ?? stops!.length)).toEqual(['FACE', 2, 0]);
});

test('every declared field is on the page', () => {
  const namesIn = (value) =>
    value.of
      ? namesIn(value.of)
      : Object.entries(value.fields ?? {}).flatMap(([name, field]) => [name, ...namesIn(field)]);
  expect(namesIn({ fields: SCENARIO_FIELDS }).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
