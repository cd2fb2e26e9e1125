import { haulDocument } from '../studies/support';
import { example } from '../support/examples';
import { eventually } from '../support/wait';
import { button, dashboard, downloaded, expectAccessible, LAPTOP, link, region, row, shows } from './browser';

const site = dashboard();

test('a planner asks for trucks and a bay, and sees the curve, the places and what each saves', async () => {
  const { scenarioId } = await site.server.importScenario(haulDocument());
  const page = await site.open(`/scenarios/${scenarioId}/plan`, LAPTOP);
  await link(page, 'Studies').click();
  await page.getByLabel('Fewest').fill('5');
  await page.getByLabel('Most').fill('3');
  await button(page, 'Start the study').click();
  await shows(page.getByRole('alert'), 'The smallest fleet, 5, is above the largest, 3.');

  await page.getByLabel('Fewest').fill('2');
  await page.getByRole('checkbox', { name: 'Where should the next bay go?' }).check();
  await page.getByLabel('Shifts').fill('2');
  await page.getByLabel('Time limit (s)').fill('2');
  await button(page, 'Start the study').click();
  await region(page, 'Findings').getByText('Finished').waitFor();
  await shows(region(page, 'Findings'), /More still pay at 3 muck vehicles[^]*The best: Bay between A and B/);
  expect(await region(page, 'Trucks against time').locator('.front-point').count()).toBe(2);
  expect(await region(page, 'Map').locator('.study-flag.find').allTextContents()).toEqual(
    ['C', 'B', 'A'].map((letter) => expect.stringMatching(`^${letter}: −?\\d+\\.\\d min$`)),
  );
  await shows(row(page, '2 muck vehicles'), /−\d+\.\d/);
  await expectAccessible(page);
  const { content } = await downloaded(page, () =>
    button(page, 'Download the scenario: 2 muck vehicles').click(),
  );
  expect(JSON.parse(content.toString()).vehicles).toHaveLength(2);
});

test('a file is tried as a study from the upload; it waits for a run and can be stopped, and the site stays as it was', async () => {
  const { scenarioId } = await site.server.importScenario(haulDocument());
  const page = await site.open(`/scenarios/${scenarioId}/studies`);
  await link(page, 'a file').click();
  await shows(region(page, 'Only a what-if?'), 'Importing changes the real site.');
  const buffer = Buffer.from('from,to,length,lanes\nP,A,50,2\nA,B,600,2\nB,C,50,2\nC,D,60,1\nD,FACE,40,2\n');
  await page.locator('input[type=file]').setInputFiles({ name: '<b>wide.csv', mimeType: 'text/csv', buffer });
  await button(page, 'Try as a study').click({ trial: true });
  const other = await site.server.importScenario(example('decline'));
  const { run } = await site.server.mutate(
    'startRun',
    { scenarioId: other.scenarioId, timeLimitSeconds: 600 },
    'run { id }',
  );
  await eventually(
    async () => (await site.server.query(`{ run(id: "${run.id}") { status } }`)).run.status === 'RUNNING',
  );
  await button(page, 'Try as a study').click();
  await shows(region(page, 'Findings'), '<b>wide.csv');
  await shows(region(page, 'Options'), 'The study waits for a worker.');
  await button(page, 'Stop the study').click();
  await region(page, 'Findings').getByText('Cancelled').waitFor();
  await site.server.mutate('cancelRun', { runId: run.id });
  const { scenario } = await site.server.query(
    `{ scenario(id: "${scenarioId}") { version networkVersion } }`,
  );
  expect(scenario).toEqual({ version: 1, networkVersion: 1 });
});
