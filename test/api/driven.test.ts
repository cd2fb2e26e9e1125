import { loadSchedule } from '../../src/store/schedules';
import { drivePlan } from '../../src/studies/drive';
import { StudyThreads } from '../../src/threads/study-threads';
import { startTestServer } from '../support/server';
import { smallSite, smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';

const DRIVEN =
  'shifts isFinal failure method recommendedScheduleId plans { scheduleId medianSeconds p90Seconds }';

async function endedRun(server) {
  const { scenarioId } = await server.importScenario(smallSiteDocument());
  const { run } = await server.mutate('startRun', { scenarioId, iterations: 50, seed: 2 }, 'run { id }');
  await server.subscribe(`subscription { runUpdated(runId: "${run.id}") { status } }`).ended;
  return run.id;
}
const drivenOf = async (server, id) =>
  (await server.query(`{ run(id: "${id}") { driven { ${DRIVEN} } } }`)).run.driven;

afterEach(() => jest.restoreAllMocks());

test('plans are driven once that is asked for, and after a restart the next server goes on', async () => {
  const first = await startTestServer();
  const id = await endedRun(first);
  expect(await first.deps.store.prisma.drivenFront.count()).toBe(0);

  const { drive } = StudyThreads.prototype;
  const spy = jest.spyOn(StudyThreads.prototype, 'drive').mockImplementation(function (
    this: any,
    task,
    signal,
  ) {
    if (task.shifts[0] < 5) return drive.call(this, task, signal);
    return new Promise((_, reject) => signal!.addEventListener('abort', () => reject(signal!.reason)));
  });
  expect(await drivenOf(first, id)).toMatchObject({ shifts: 0, plans: [], isFinal: false });
  await eventually(async () => (await drivenOf(first, id)).shifts === 5);
  await first.stop();

  spy.mockClear().mockImplementation(drive);
  const second = await startTestServer({ databaseUrl: first.databaseUrl });
  const followed = second.subscribe(`subscription { runDriven(runId: "${id}") { ${DRIVEN} } }`);
  expect(await followed.ended).toEqual({});
  expect(spy.mock.calls[0][0].shifts).toEqual([5]);
  const driven = followed.received.at(-1);
  const { scheduleId, ...figures } = driven.plans[0];
  const { schedule } = await loadSchedule(second.deps.store, scheduleId);
  expect(drivePlan(smallSite(), schedule, { seed: 2 })).toMatchObject(figures);
  expect(driven).toMatchObject({
    shifts: 20,
    isFinal: true,
    failure: null,
    recommendedScheduleId: scheduleId,
  });
  expect(driven.method).toMatch(/drives up to 20% longer/);

  spy.mockRejectedValue(new Error('Out of memory.'));
  const other = await endedRun(second);
  await eventually(async () => (await drivenOf(second, other)).isFinal);
  expect(await drivenOf(second, other)).toMatchObject({ failure: 'Out of memory.', plans: [] });
});
