import { scratchFolder } from './support/cli';
import { examplePath, readJsonFile } from './support/examples';
import { startServerProcess } from './support/server-process';
import { SCHEDULE, shiftOn } from './support/shift';

const scratch = scratchFolder();
const LATE_SECONDS = 180;

const covers = (front, point) =>
  front.some(
    (other) =>
      other.makespanSeconds <= point.makespanSeconds &&
      other.conflictCounts.total <= point.conflictCounts.total,
  );
const isBetter = (front, before) =>
  before.every((point) => covers(front, point)) && !front.every((point) => covers(before, point));

test("the paper's case is planned, stored, streamed, repaired, and all there after a restart", async () => {
  const dataDir = scratch.path('data');
  const server = await startServerProcess({ dataDir });
  const { scenarioId, networkId } = await server.importScenario(readJsonFile(examplePath('xie-2026')));

  const { run } = await server.mutate('startRun', { scenarioId, seed: 1, iterations: 4000 }, 'run { id }');
  const runUpdates = server.subscribe(
    `subscription { runUpdated(runId: "${run.id}") { status front { ${SCHEDULE} } } }`,
  );
  expect(await runUpdates.ended).toEqual({});
  const fronts = runUpdates.received
    .filter(({ status, front }) => status === 'RUNNING' && front.length > 0)
    .map(({ front }) => front);
  expect(fronts.length).toBeGreaterThan(1);
  fronts.slice(1).forEach((front, at) => expect(isBetter(front, fronts[at])).toBe(true));
  const finishedRun = runUpdates.received.at(-1);
  const [plan] = finishedRun.front;
  expect(finishedRun.status).toBe('SUCCEEDED');
  expect(plan.conflictCounts.total).toBe(0);
  expect(plan.makespanSeconds).toBeLessThanOrEqual(3600);

  // The shift began a while ago, and the first vehicle only now reaches its third node.
  const [trip] = plan.trips;
  const lateArrival = trip.visits[2].arrive + LATE_SECONDS;
  const now = Date.now();
  const input = { scheduleId: plan.id, startsAt: new Date(now - 1000 * lateArrival) };
  const { shift: started } = await server.mutate('startShift', input, 'shift { id revision }');
  const shift = shiftOn(server, started.id, networkId);
  const shiftUpdates = shift.follow(`revision schedule { ${SCHEDULE} }`);
  await shiftUpdates.until();
  await shift.report(trip.vehicleId, trip.visits[2].node, new Date(now));

  const revisedVisits = ({ schedule }) => schedule.trips.find(({ id }) => id === trip.id).visits;
  const revised = await shiftUpdates.until((update) => revisedVisits(update)[2].arrive === lateArrival);
  expect(revised.revision).toBeGreaterThan(started.revision);
  expect(revisedVisits(revised).at(-1).arrive).toBeGreaterThan(lateArrival);
  expect(revised.schedule.conflictCounts.total).toBe(0);
  expect(revised.schedule.trips).toHaveLength(20);

  expect(await server.kill('SIGTERM')).toBe(0);
  const restarted = await startServerProcess({ dataDir });
  const stored = await restarted.query(`{
    run(id: "${run.id}") { status front { ${SCHEDULE} } }
    positions(networkId: "${networkId}") { vehicleId at node }
    shift(id: "${started.id}") { status revisions { nodes { number reason changedTripIds schedule { ${SCHEDULE} } } } }
  }`);
  expect(stored.run).toEqual(finishedRun);
  expect(stored.positions).toEqual([
    { vehicleId: trip.vehicleId, at: new Date(now).toISOString(), node: trip.visits[2].node },
  ]);
  expect(stored.shift.status).toBe('ACTIVE');
  expect(stored.shift.revisions.nodes.find(({ number }) => number === revised.revision).schedule).toEqual(
    revised.schedule,
  );
  expect(await restarted.kill('SIGTERM')).toBe(0);
});
