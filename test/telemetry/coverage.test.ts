import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { siteOn } from '../support/telemetry';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterEach(() => jest.restoreAllMocks());

const proposalsOf = async (networkId) =>
  (
    await server.query(
      `{ coverageProposals(networkId: "${networkId}") { from to fromMeters toMeters passes silentPasses } }`,
    )
  ).coverageProposals;

test.each([
  ['lost', false],
  ['stored and forwarded', true],
])('a stretch where fixes are %s is proposed, until it is marked', async (_, forwards) => {
  const { networkId, scenarioId, fix, report, startMs } = await siteOn(server, undefined, Date.now());
  const clock = jest.spyOn(Date, 'now');
  const isInHole = (x) => x > 250 && x < 350;
  let held: object[] = [];
  // To the face and back twice, at 5 m/s, with a fix every 4 s. Once it also misses J – N by chance.
  for (let seconds = 0; seconds <= 400; seconds += 4) {
    const x = 500 - Math.abs(500 - ((5 * seconds) % 1000));
    clock.mockReturnValue(startMs + 1000 * seconds);
    if (!isInHole(x) || forwards) held.push(fix('A', seconds, { x, y: 0 }));
    if (isInHole(x) || (seconds > 21 && seconds < 38)) continue;
    await report(held);
    held = [];
    if (seconds === 200) expect(await proposalsOf(networkId)).toEqual([]);
  }
  const [proposal, ...others] = await proposalsOf(networkId);
  expect([proposal, others]).toMatchObject([{ from: 'N', to: 'BAY', passes: 4, silentPasses: 4 }, []]);
  expect(Math.abs(proposal.fromMeters - 50) + Math.abs(proposal.toMeters - 150)).toBeLessThanOrEqual(40);

  const segments = smallSiteDocument().segments.map((one) =>
    one.to === 'BAY' ? { ...one, noLink: true } : one,
  );
  await server.mutate('updateScenario', {
    scenarioId,
    content: JSON.stringify(smallSiteDocument({ segments })),
  });
  expect(await proposalsOf(networkId)).toEqual([]);
});
