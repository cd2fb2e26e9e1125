import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ runs: 0 });
  for (const name of ['b', 'E', 'a', 'd', 'c']) {
    const { scenarioId } = await server.importScenario(smallSiteDocument({ name }));
    await server.mutate('startRun', { scenarioId });
    await server.withRole('VIEWER');
  }
});

test.each(['networks', 'scenarios', 'runs', 'keys', 'auditLog'])(
  '%s reads the same from its end back',
  async (list) => {
    const page = async (args) =>
      (
        await server.query(
          `{ it: ${list}(${args}) { nodes { id } pageInfo { startCursor hasPreviousPage hasNextPage } } }`,
        )
      ).it;
    const pages = [await page('last: 2')];
    while (pages[0].pageInfo.hasPreviousPage)
      pages.unshift(await page(`last: 2, before: "${pages[0].pageInfo.startCursor}"`));
    expect(pages.length).toBeGreaterThan(2);
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual((await page('first: 100')).nodes);
    expect(pages.map(({ pageInfo }) => pageInfo.hasNextPage).slice(-2)).toEqual([true, false]);
  },
);

test('a page goes one way', async () => {
  const { errors } = await server.request('{ runs(first: 1, last: 1) { totalCount } }');
  expect(errors).toMatchObject([{ extensions: { code: 'INVALID_VALUE' } }]);
});
