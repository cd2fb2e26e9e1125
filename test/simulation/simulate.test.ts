import { simulate } from '../../src';
import { Dispatcher } from '../../src/dispatch/dispatcher';
import { makespanSeconds } from '../../src/model/schedule';
import { parseDisturbances } from '../../src/simulation/disturbances';
import { Drivers, driveUntil } from '../../src/simulation/rehearsal';
import { PLAN_POLICIES, runSimulation } from '../../src/simulation/simulation';
import { scheduleOf, site } from '../dispatch/site';
import { adit, scratchFolder } from '../support/cli';
import { randomShift } from './random-shift';

const scratch = scratchFolder();
const TRIPS = { a1: '0 P J K S K J P', b1: '80 P J K S K J P' };
const scenario = site('P=J J-K K-S J=L L=K', TRIPS);
const schedule = scheduleOf(TRIPS);
const arrivals = ({ trips }, at = 0) => trips[at].visits.map(({ arrive }) => arrive);

test('in random shifts, dispatch has no conflict and no deadlock where the timetable has conflicts', () => {
  let timetableConflicts = 0;
  for (let seed = 1; seed <= 16; seed++) {
    const { scenario, plan, disturbances } = randomShift(seed);
    const drive = (policy) =>
      runSimulation(scenario, plan, { policy, disturbances, seed, repairIterations: 10 });
    timetableConflicts += drive('timetable').conflicts.total;
    for (const policy of ['keep-order', 'repair']) {
      const { conflictList, unfinishedTripIds, trips } = drive(policy);
      expect([seed, policy, conflictList, unfinishedTripIds, trips.length]).toEqual([
        seed,
        policy,
        [],
        [],
        plan.trips.length,
      ]);
    }
  }
  expect(timetableConflicts).toBeGreaterThan(16);
});

test.each(PLAN_POLICIES)('with nothing wrong, %s drives the schedule', (policy) => {
  expect(simulate(scenario, schedule, { policy }).trips).toMatchObject(schedule.trips);
});

test('noise only slows, and depends on the seed but not on the policy', () => {
  const disturbances = { speedNoise: 0.5, dwellNoise: 1 };
  const drive = (policy, seed) => arrivals(simulate(scenario, schedule, { policy, seed, disturbances }));
  expect(drive('timetable', 3)).toEqual(drive('keep-order', 3));
  expect(drive('timetable', 3)).not.toEqual(drive('timetable', 4));
  expect(drive('timetable', 3).at(-1)).toBeGreaterThan(80);
  expect(drive('timetable', 3).at(-1)).toBeLessThanOrEqual(130);
});

test('a stop pauses a drive, and those behind queue', () => {
  const disturbances = { events: [{ type: 'stop' as const, vehicle: 'a', atSeconds: 5, forSeconds: 200 }] };
  const driven = simulate(scenario, schedule, { policy: 'timetable', disturbances });
  expect([arrivals(driven, 0)[1], arrivals(driven, 1)[1]]).toEqual([210, 210]);
  expect(driven.conflicts.overtaking).toBe(0);
});

test('repair goes round a closure that the others wait out', () => {
  const disturbances = {
    events: [{ type: 'close' as const, from: 'K', to: 'J', atSeconds: 0, forSeconds: 1000 }],
  };
  const [timetable, kept, repaired] = PLAN_POLICIES.map((policy) =>
    simulate(scenario, schedule, { policy, disturbances }),
  );
  expect([arrivals(timetable)[1], arrivals(kept)[1]]).toEqual([1000, 1000]);
  expect(repaired.makespanSeconds).toBeLessThan(makespanSeconds(schedule) + 60);
});

test('where two were to pass on a narrowed segment, keep-order waits for its end and repair lets one go first', () => {
  const trips = { a1: '0 P J K S K J P', b1: '50 P J K S K J P' };
  const disturbances = {
    events: [{ type: 'narrow' as const, from: 'J', to: 'K', atSeconds: 0, forSeconds: 1000 }],
  };
  const [timetable, kept, repaired] = PLAN_POLICIES.map((policy) =>
    simulate(site('P=J J=K K=S', trips), scheduleOf(trips), { policy, disturbances }),
  );
  expect([timetable, kept, repaired].map(({ conflicts }) => conflicts.headOn)).toEqual([1, 0, 0]);
  expect([kept.makespanSeconds > 1000, repaired.makespanSeconds < 200]).toEqual([true, true]);
});

test.each(PLAN_POLICIES)(
  '%s drives stops and a transfer from where the last trip ended, and counts what is late',
  (policy) => {
    const trips = { a1: '0 P J S J S2 J N', a2: '100 N J P' };
    const stops = [
      { node: 'S', dwellSeconds: 20, leavesLoaded: true },
      { node: 'S2', dwellSeconds: 20, dueSeconds: 60 },
    ];
    const scenario = site('P=J J-S J-S2 J-N', trips, { work: { a1: { stops } } });
    const drive = (events) => simulate(scenario, scheduleOf(trips), { policy, disturbances: { events } });
    expect(drive([])).toMatchObject({ lateSeconds: 0, trips: scheduleOf(trips).trips });
    const stop = { type: 'stop', vehicle: 'a', atSeconds: 5, forSeconds: 30 };
    expect(drive([stop])).toMatchObject({ lateSeconds: 30, makespanSeconds: 150 });
  },
);

test('an activity that overruns holds a dispatched driver, and not one who goes by the clock', () => {
  const trips = { a1: '100 P J S J P' };
  const activities = [{ id: 'blast', durationSeconds: 100, closes: [{ from: 'J', to: 'S' }] }];
  const scenario = site('P=J J-S', trips, { activities, work: { a1: { after: ['blast'] } } });
  const schedule = { ...scheduleOf(trips), activities: [{ id: 'blast', startSeconds: 0 }] };
  const [timetable, ...dispatched] = PLAN_POLICIES.map((policy) =>
    simulate(scenario, schedule, { policy, disturbances: { activityNoise: 10 } }),
  );
  expect(new Set(timetable.breaches.map(({ rule }) => rule))).toEqual(new Set(['closed', 'after']));
  for (const { breaches, activities, trips } of dispatched) {
    expect([breaches, activities]).toEqual([[], timetable.activities]);
    expect(trips[0].visits[1].depart).toBeGreaterThanOrEqual(activities![0].endSeconds);
  }
});

test('drivers can be made again from where the dispatcher last saw them', () => {
  const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0 });
  for (let nowSeconds = 0; nowSeconds < 300; nowSeconds += 25) {
    driveUntil(
      dispatcher,
      new Drivers(scenario, { nowSeconds, resume: dispatcher.vehicles() }),
      nowSeconds + 25,
    );
  }
  expect([dispatcher.isFinished(), dispatcher.alerts()]).toEqual([true, []]);
});

test('a disturbances file gets all of its faults at once', () => {
  const span = { atSeconds: 0, forSeconds: 5 };
  const events = [
    { type: 'stop', vehicle: 'q' },
    { type: 'close', from: 'P', to: 'S' },
    { type: 'narrow', from: 'P' },
  ];
  expect(() =>
    parseDisturbances({ events: events.map((event) => ({ ...event, ...span })) }, scenario),
  ).toThrow(/events\[0\].vehicle: There is no vehicle "q".*\n.*No segment joins.*\n.*needs "to"/);
});

describe('adit simulate', () => {
  const scenarioPath = scratch.write('site.json', scenario);
  const noisePath = scratch.write('noise.json', { speedNoise: 2 });

  test('plans first, and one seed gives one result', async () => {
    const run = () => adit('simulate', scenarioPath, '--disturbances', noisePath, '--seed', '7', '--json');
    const [first, second] = [await run(), await run()];
    expect(JSON.parse(first.stdout)).toMatchObject({
      policy: 'repair',
      conflicts: { total: 0 },
      trips: [{ id: 'a1' }, { id: 'b1' }],
    });
    expect([first.status, second.stdout]).toEqual([0, first.stdout]);
  });

  test('compares the policies side by side', async () => {
    const { stdout } = await adit(
      'simulate',
      scenarioPath,
      '--schedule',
      scratch.write('good.json', schedule),
      '--compare',
    );
    expect(stdout).toMatch(
      /timetable +keep-order +repair +site-rules\n(.*\n)*Makespan +0:02:40 +0:02:40 +0:02:40/,
    );
  });

  test('says no to an invalid schedule', async () => {
    const invalid = scratch.write('invalid.json', { trips: schedule.trips.slice(1) });
    expect(await adit('simulate', scenarioPath, '--schedule', invalid)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/invalid/),
    });
  });
});
