// The screens of someone who wires Adit to other systems.
import { EXAMPLES } from '../../src/dashboard/explorer/examples';
import { startReceiver } from '../support/receiver';
import { startServerProcess } from '../support/server-process';
import { startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';
import { button, dashboard, expectAccessible, region, row, shows } from './browser';

const site = dashboard();
const LAPTOP = { viewport: { width: 1366, height: 650 } };

test('/graphql opens an explorer, in which every example runs and the schema can be searched', async () => {
  await startShiftOn(site.server);
  const page = await site.open('/graphql', LAPTOP);
  const [request, answer] = [region(page, 'Request'), region(page, 'Answer')];
  for (const { name, text } of EXAMPLES) {
    await button(request, name).click();
    await eventually(async () => (await page.getByLabel('Operation').inputValue()) === text);
    await page.getByLabel('Operation').press('Control+Enter');
    await shows(answer, `"${/\{\s+(\w+)/.exec(text)![1]}"`);
    expect(await answer.innerText()).not.toMatch(/"errors"|"message"/);
  }
  await button(request, 'Stop').click();
  await page.getByLabel('Variables').fill('{');
  await button(request, 'Run').click();
  await shows(answer, 'The variables are not JSON');

  await page.getByLabel('Find a type or field').fill('startShift');
  await button(region(page, 'Schema'), 'StartShiftInput').first().click();
  await shows(region(page, 'Schema'), 'scheduleId: ID!');
  await expectAccessible(page);
});

test('a webhook is added, its log read, and removed', async () => {
  const server = await startServerProcess({ env: { ADIT_WEBHOOKS_ALLOW_PRIVATE: 'true' } });
  const { shiftId } = await startShiftOn(server);
  const receiver = await startReceiver((response) => response.writeHead(410).end());
  const page = await site.open('/webhooks', { ...LAPTOP, url: server.url, key: server.key });
  await button(page, 'Add a webhook').click();
  await page.getByLabel('Address').fill(receiver.url);
  await button(page, 'Add it').click();
  expect(await page.getByLabel('Secret').inputValue()).toMatch(/^whsec_/);

  await server.mutate('endShift', { shiftId });
  await shows(row(page, 'shift.ended'), /Given up\s+1\s+HTTP 410/);
  await expectAccessible(page);
  await button(page, 'Remove').click();
  await button(page, 'Remove it').click();
  await page.getByText('No webhooks yet').waitFor();
});
