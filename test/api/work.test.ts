// Stops, activities, lateness and warnings, from an import through a run to the stored schedule.
import { checkSchedule } from '../../src/model/check';
import { example } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { planOn } from '../support/shift';
import { smallSite, smallSiteDocument } from '../support/small-site';

let server: TestServer;
beforeAll(async () => (server = await startTestServer()));

async function planned(document, selection) {
  const { scenarioId } = await server.importScenario(document);
  const { id } = await planOn(server, scenarioId);
  return (await server.query(`{ schedule(id: "${id}") { ${selection} } }`)).schedule;
}

test("a bus's four stops, and muck that goes to a tip and starts again there", async () => {
  const { trips } = await planned(
    example('crew-and-tip'),
    'trips { id demandId site siteIndex stops { node } stopIndexes visits { node depart arrivesLoaded } }',
  );
  const bus = trips.find(({ id }) => id === 'crew');
  expect(bus.stopIndexes.map((at) => bus.visits[at].node)).toEqual(['BAY2', 'N-FACE', 'S-BAY', 'BAY1']);
  expect([bus.site, bus.siteIndex]).toEqual(['BAY2', bus.stopIndexes[0]]);
  const muck = trips.filter(({ demandId }) => demandId === 'muck');
  expect(new Set(muck.map(({ visits }) => `${visits[0].node} ${visits.at(-1).node}`))).toEqual(
    new Set(['YARD TIP', 'TIP TIP']),
  );
  for (const { visits, siteIndex } of muck)
    expect(visits.map(({ arrivesLoaded }) => arrivesLoaded)).toEqual(visits.map((_, at) => at > siteIndex));
});

test('a transfer has its end for a site, and a trip that starts elsewhere is warned of', async () => {
  const trips = [
    { id: 'in', vehicle: 'A', from: 'P', to: 'S', stops: [] },
    { id: 'again', vehicle: 'A', from: 'P', site: 'FACE' },
  ];
  const schedule = await planned(
    smallSiteDocument({ trips }),
    'warnings { code tripId } trips { id site siteIndex stopIndexes } scenario { warnings { code path } }',
  );
  expect(schedule.trips).toContainEqual({ id: 'in', site: 'S', siteIndex: 2, stopIndexes: [] });
  expect(schedule.warnings).toContainEqual({ code: 'STARTS_ELSEWHERE', tripId: 'again' });
  expect(schedule.scenario.warnings).toContainEqual({
    code: 'STARTS_ELSEWHERE',
    path: ['trips', '1', 'from'],
  });
});

test('activities are stored, and a missed deadline comes with what holds it up', async () => {
  const work = {
    trips: [
      {
        id: 'muck',
        vehicle: 'A',
        from: 'P',
        site: 'FACE',
        dwellSeconds: 60,
        after: ['blast'],
        dueSeconds: 600,
      },
    ],
    activities: [
      { id: 'blast', durationSeconds: 900, closes: [{ from: 'BAY', to: 'FACE' }] },
      { id: 'cure', durationSeconds: 5000, after: ['muck'] },
    ],
  };
  const schedule = await planned(
    smallSiteDocument(work),
    `makespanSeconds lateSeconds trips { id visits { node arrive depart } } activities { id startSeconds endSeconds }
     lateness { deadline tripId lateSeconds explanation heldUpBy { jobId } } decidingChain { kind jobId toSeconds }`,
  );
  // The face is 20 s beyond the bay, so the truck leaves it at 900 + 20 + 60.
  expect(schedule).toMatchObject({
    makespanSeconds: 5980,
    lateSeconds: 380,
    activities: [
      { id: 'blast', startSeconds: 0, endSeconds: 900 },
      { id: 'cure', startSeconds: 980, endSeconds: 5980 },
    ],
    lateness: [
      { deadline: 'DUE', tripId: 'muck', lateSeconds: 380, explanation: expect.stringContaining('blast') },
    ],
  });
  expect([...new Set(schedule.decidingChain.map(({ jobId }) => jobId))]).toEqual(['blast', 'muck', 'cure']);
  expect(checkSchedule(smallSite(work), schedule).violations).toEqual([]);
});
