// A year on one site: a new drawing each week, and a shift on it.
import { parseScenario } from '../../src/model/parse-scenario';
import { solve } from '../../src/planning/solve';
import { startTestServer, type TestServer } from '../support/server';
import { siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';
import { ADVANCE_METERS, firstWeek, weeklyDrawing } from '../support/weekly-drawing.cjs';

const WEEK_SECONDS = 7 * 86_400;
const [WIDENED_WEEK, RENAMED_WEEK] = [20, 30];
const REAL = [
  'hrtime',
  'nextTick',
  'performance',
  'queueMicrotask',
  'setImmediate',
  'clearImmediate',
  'setInterval',
  'clearInterval',
  'setTimeout',
  'clearTimeout',
] as const;

let server: TestServer;
let site: Awaited<ReturnType<typeof siteOn>>;
beforeAll(async () => {
  server = await startTestServer({ keepPositionsDays: 3650 });
  const startMs = Date.now() - 53 * WEEK_SECONDS * 1000;
  jest.useFakeTimers({ now: startMs, advanceTimers: true, doNotFake: [...REAL] });
  site = await siteOn(server, firstWeek(), startMs);
});
afterAll(() => jest.useRealTimers());

const setClock = (seconds) => jest.setSystemTime(site.startMs + seconds * 1000);
const readScenario = async () =>
  parseScenario(
    JSON.parse((await server.query(`{ scenario(id: "${site.scenarioId}") { content } }`)).scenario.content),
  );
const report = async (fixes) => expect((await site.report(fixes)).userErrors).toEqual([]);

/** Driven to the second. Gives its id. */
async function driveShift(scenario, startSeconds) {
  const [plan] = solve(scenario, { iterations: 5 }).front;
  const scheduleId = await server.storeSchedule(site.scenarioId, plan);
  setClock(startSeconds);
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId, startsAt: site.at(startSeconds) },
    'shift { id }',
  );
  const fixes = plan.trips.flatMap(({ id, visits }) => {
    const { vehicle } = scenario.trips.find((trip) => trip.id === id);
    return visits.flatMap(({ node, arrive, depart }) =>
      [...new Set([arrive, depart])].map((seconds) => site.fix(vehicle, startSeconds + seconds, node)),
    );
  });
  setClock(startSeconds + plan.makespanSeconds);
  await report(fixes);
  await eventually(
    async () => (await server.query(`{ shift(id: "${shift.id}") { status } }`)).shift.status === 'FINISHED',
  );
  return shift.id;
}

/** After hours, two drivers pass each other between the portal and the bay. */
async function meet(seconds) {
  setClock(seconds + 300);
  const drive = (vehicle, ...stops) => stops.map(([after, node]) => site.fix(vehicle, seconds + after, node));
  await report([
    ...drive('A', [0, 'PORTAL'], [36, 'BAY'], [100, 'BAY'], [136, 'PORTAL']),
    ...drive('B', [105, 'PORTAL'], [141, 'BAY'], [200, 'BAY'], [236, 'PORTAL']),
  ]);
}

async function historyOf(week, shiftId) {
  const [since, until] = [site.at(week * WEEK_SECONDS), site.at(week * WEEK_SECONDS + 86_400)];
  const conflicts = await site.conflicts({ since, until });
  const rest = await server.query(`{
    shift(id: "${shiftId}") {
      scenario { nodes { id x y } }
      drivenSchedule { trips { id site visits { node arrive depart } } }
    }
    tripOutcomes(shiftId: "${shiftId}") { tripId actual { startSeconds endSeconds } }
    network(id: "${site.networkId}") {
      versionAt(at: "${site.at(week * WEEK_SECONDS + 40_000)}") { number note segments { from to lengthMeters lanes } }
    }
    positionHistory(first: 1000, filter: { networkId: "${site.networkId}", vehicleIds: ["A", "B"], since: "${since}", until: "${until}" }) {
      nodes { at node x y }
    }
  }`);
  return { conflicts, ...rest };
}

test("through 52 weekly drawings ids and settings last, and each week's history stays as it was on its day", async () => {
  const { scenarioId, networkId } = site;
  const weeks: any[] = [];
  let before = await readScenario();
  for (let week = 1; week <= 52; week++) {
    const monday = week * WEEK_SECONDS;
    setClock(monday);
    if (week === WIDENED_WEEK) {
      const segments = before.segments.map((one) => (one.from === 'PORTAL' ? { ...one, lanes: 2 } : one));
      await server.mutate('updateNetwork', { networkId, segments });
    }
    if (week === RENAMED_WEEK) {
      await server.mutate('updateNetwork', {
        networkId,
        renames: [{ list: 'NODES', from: 'NORTH', to: 'Anna' }],
      });
      before = await readScenario();
    }
    await server.mutate('importFiles', { files: [weeklyDrawing(week)], ontoScenarioId: scenarioId });

    const scenario = await readScenario();
    const placed = (id) => scenario.nodes.find((node) => node.id === id);
    for (const node of before.nodes)
      expect(placed(node.id)).toMatchObject({
        ...node,
        x: node.x! + (node.kind === 'site' ? ADVANCE_METERS : 0),
      });
    const passages = Math.floor(week / 4);
    expect([scenario.nodes.length, scenario.segments.length]).toEqual([6 + 2 * passages, 5 + 3 * passages]);
    expect(scenario).toMatchObject({
      timeZone: 'Europe/Zurich',
      vehicles: before.vehicles,
      trips: before.trips,
    });
    expect(scenario.segments).toContainEqual(
      expect.objectContaining({ from: 'PORTAL', speedLimitKph: 15, lanes: week < WIDENED_WEEK ? 1 : 2 }),
    );
    before = scenario;

    const shiftId = await driveShift(scenario, monday + 3600);
    await meet(monday + 40_000);
    weeks.push({ week, shiftId, history: await historyOf(week, shiftId) });
  }
  const headOnsOf = ({ history }) => history.conflicts.filter(({ kind }) => kind === 'HEAD_ON').length;
  expect(weeks.map(headOnsOf)).toEqual(weeks.map(({ week }) => (week < WIDENED_WEEK ? 1 : 0)));
  expect(weeks.map(({ history }) => history.network.versionAt.note)).toEqual(
    weeks.map(({ week }) => `week-${week}.dxf`),
  );

  // Late fixes from about the time of each meeting have that time judged again.
  await report(
    weeks.flatMap(({ week }) =>
      [90, 150].map((after) =>
        site.fix('C', week * WEEK_SECONDS + 40_000 + after, after < 100 ? 'FORK' : 'CORNER'),
      ),
    ),
  );
  for (const { week, shiftId, history } of weeks) expect(await historyOf(week, shiftId)).toEqual(history);
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
}, 600_000);
