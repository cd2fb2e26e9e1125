import { checkSchedule } from '../../src/model/check';
import { CONFLICT_KINDS } from '../../src/model/conflict';
import { compile } from '../../src/model/problem/problem';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { jobsOf } from '../../src/planning/fast/steps/jobs';
import { toScheduledTrip } from '../../src/planning/fast/steps/timed-route';
import { Mover } from '../../src/planning/fast/steps/mover';
import { troublePrices } from '../../src/planning/fast/steps/prices';
import { StepNetwork } from '../../src/planning/fast/steps/step-network';
import { StepTimetable } from '../../src/planning/fast/steps/timetable';
import { solve } from '../../src/planning/solve';
import { randomScenario } from '../support/random-scenario';

test("the search's running count of each kind of conflict is the model's", () => {
  const seen = new Set();
  for (let seed = 1; seed <= 80; seed++) {
    const scenario = randomScenario(seed, {
      vehicles: 7,
      tripsEach: 1,
      rules: { fixedDepartureOrder: false },
    });
    const roads = new StepNetwork(compile(scenario));
    const timetable = new StepTimetable(roads, jobsOf(compile(scenario), roads, scenario.trips));
    const random = new Random(seed);
    const mover = new Mover(timetable, random);
    const careless = { trouble: troublePrices(0, 0), delay: 0, detour: 0, stop: 0, noise: 1 };
    for (const job of [...timetable.jobs, ...timetable.jobs]) {
      timetable.lift(job);
      const start = random.below(roads.stepsUp(200));
      mover.put(
        job,
        { firstStart: start, lastStart: start, lastEnd: start + 2 * job.leastDuration },
        careless,
      );
    }
    const trips = timetable.jobs.map((job) => toScheduledTrip(roads, job, timetable.routes[job.index]));
    const { conflicts } = checkSchedule(scenario, { trips });
    const counted = Object.fromEntries(
      CONFLICT_KINDS.map((kind, at) => [kind, timetable.traffic.trouble[at]]),
    );
    expect({ seed, ...conflicts }).toMatchObject({ seed, ...counted });
    for (const kind of CONFLICT_KINDS) if (conflicts[kind] > 0) seen.add(kind);
  }
  expect(seen.size).toBe(CONFLICT_KINDS.length);
});

describe.each(['bays', 'anywhere'])('among equal makespans, with holding %s', (holding) => {
  // Two vehicles take turns on a single lane, while a third sets the makespan elsewhere.
  const scenario = parseScenario({
    name: 'Turns',
    rules: { holding },
    nodes: [
      { id: 'P', kind: 'portal' },
      { id: 'BAY', kind: 'bay' },
      { id: 'F', kind: 'site', capacity: 1 },
      { id: 'FAR', kind: 'site' },
    ],
    segments: [
      { from: 'P', to: 'BAY', lengthMeters: 500 },
      { from: 'BAY', to: 'F', lengthMeters: 500, lanes: 1 },
      { from: 'P', to: 'FAR', lengthMeters: 9000 },
    ],
    vehicles: [
      { id: 'TRUCK', speedKph: 30 },
      { id: 'BUS', kind: 'personnel', speedKph: 30 },
      { id: 'LONG', speedKph: 30 },
    ],
    trips: [
      { id: 'truck', vehicle: 'TRUCK', from: 'P', site: 'F', dwellSeconds: 100 },
      { id: 'bus', vehicle: 'BUS', from: 'P', site: 'F', dwellSeconds: 100, earliestStartSeconds: 20 },
      { id: 'long', vehicle: 'LONG', from: 'P', site: 'FAR' },
    ],
  });

  test('personnel go first, and the other waits in the yard, no longer than it must', () => {
    const [{ trips }] = solve(scenario, { iterations: 2000 }).front;
    const span = (id) => {
      const { visits } = trips.find((trip) => trip.id === id);
      return [visits[0].depart, visits.at(-1).arrive];
    };
    expect([span('bus'), span('truck')]).toEqual([
      [20, 360],
      [250, 590],
    ]);
  });
});
