import { checkSchedule, simulate } from '../../src';
import { RoadState } from '../../src/simulation/site-rules/road-state';
import { WayOut } from '../../src/simulation/site-rules/way-out';
import { scheduleOf, site } from '../dispatch/site';
import { randomDay } from './random-day';

const drive = (scenario, disturbances = {}, seed = 1) =>
  simulate(scenario, undefined, { policy: 'site-rules', disturbances, seed });
/** Such as `P@0 B@10-35`, with the departure where it is later than the arrival. */
const logOf = ({ trips }, id) =>
  trips
    .find((trip) => trip.id === id)
    .visits.map(({ node, arrive, depart }) => `${node}@${arrive}${depart > arrive ? `-${depart}` : ''}`)
    .join(' ');
const startingAt = (earliestStartSeconds) => ({ earliestStartSeconds });

afterEach(() => jest.restoreAllMocks());

describe('in random days', () => {
  const days = (count) =>
    Array.from({ length: count }, (_, at) => {
      const { scenario, disturbances } = randomDay(at + 1);
      return { seed: at + 1, scenario, driven: drive(scenario, disturbances, at + 1) };
    });

  test('all work is done, in its order, with no conflict and nobody in a closed zone', () => {
    // A driven shift may wait at any stop line, turn back, and run late into a break or a fixed start.
    const unbound = ['holding', 'route', 'departureGap', 'departureOrder', 'offDuty', 'activities'];
    for (const { seed, scenario, driven } of days(60)) {
      const { conflictList, breaches, unfinishedTripIds } = driven;
      const broken = checkSchedule(scenario, driven).violations.filter(({ rule }) => !unbound.includes(rule));
      expect([seed, conflictList, breaches, unfinishedTripIds, broken]).toEqual([seed, [], [], [], []]);
    }
  });

  test('they lock up without the look for a way out', () => {
    jest.spyOn(WayOut.prototype, 'lockedUpWith').mockReturnValue(undefined);
    expect(days(10).some(({ driven }) => driven.unfinishedTripIds.length > 0)).toBe(true);
  });

  test('they meet head-on where drivers enter a lane without looking', () => {
    jest.spyOn(RoadState.prototype, 'inWayOf').mockReturnValue(undefined);
    jest.spyOn(WayOut.prototype, 'lockedUpWith').mockReturnValue(undefined);
    expect(days(4).some(({ driven }) => driven.conflicts.headOn > 0)).toBe(true);
  });
});

test('a lone truck meets the same delays as under a plan', () => {
  const trips = { a1: '0 P J K S K J P' };
  const scenario = site('P=J J-K K-S', trips);
  const disturbances = { speedNoise: 1, dwellNoise: 2 };
  const planned = simulate(scenario, scheduleOf(trips), { policy: 'timetable', disturbances, seed: 5 });
  expect(drive(scenario, disturbances, 5).trips).toEqual(planned.trips);
  expect(drive(scenario, disturbances, 6).trips).not.toEqual(planned.trips);
});

describe('right of way', () => {
  // `a` leaves the face at 50, and needs the lane from B2 to B1 at 60. `b` is at B1 by 55.
  const meeting = (options) => drive(site('P-B1 B1-B2 B2-S', { a1: '0 P S P', b1: '0 P S P' }, options));

  test('an empty truck waits in a bay for a loaded one that it would hold up', () => {
    const driven = meeting({ work: { b1: startingAt(45) } });
    expect(logOf(driven, 'a1')).toBe('P@0 B1@10 B2@20 S@30-50 B2@60 B1@70 P@80');
    expect(logOf(driven, 'b1')).toMatch(/^P@45 B1@55-80 B2@90/);
  });

  test('of two with no load, the one going uphill goes first', () => {
    const firstOut = (gradientPercent) => {
      const nodes = { P2: { kind: 'portal' } };
      const trips = { a1: '0 P P2', b1: '0 P2 P' };
      const driven = drive(site('P=J J-K K=P2', trips, { nodes, segments: { 'J-K': { gradientPercent } } }));
      return driven.trips.find(({ visits }) => visits.at(-1)!.arrive === 30)!.vehicle;
    };
    expect([firstOut(10), firstOut(-10)]).toEqual(['a', 'b']);
  });

  test('an empty truck waits in the last bay until the face is free', () => {
    const driven = meeting({ nodes: { S: { capacity: 1 } }, work: { a1: { dwellSeconds: 40 } } });
    expect(logOf(driven, 'a1')).toBe('P@0 B1@10 B2@20 S@30-70 B2@80 B1@90 P@100');
    expect(logOf(driven, 'b1')).toMatch(/B2@\d+-90 S@100/);
  });

  test('trucks follow one another through a single lane', () => {
    expect(logOf(meeting({}), 'b1')).toMatch(/^P@5 B1@15 B2@25 S@35/);
  });
});

test('a driver goes round a long closure, and waits a short one out', () => {
  const scenario = site('P=J J=K K=S J=L L=M M=K', { a1: '0 P S P' });
  const closed = (forSeconds) => ({
    events: [{ type: 'close', from: 'J', to: 'K', atSeconds: 5, forSeconds }],
  });
  expect(logOf(drive(scenario, closed(1000)), 'a1')).toMatch(/^P@0 J@10 L@20 M@30 K@40 S@50/);
  expect(logOf(drive(scenario, closed(10)), 'a1')).toMatch(/^P@0 J@15 K@25 S@35/);
});

test('the next load goes to a truck that is free, and none to one that is broken down or on its break', () => {
  const muck = { capacity: 10 };
  const vehicles = { a: muck, b: muck, c: { ...muck, offDuty: [{ fromSeconds: 10, toSeconds: 900 }] } };
  const demands = [{ id: 'heap', site: 'S', kind: 'muck', quantity: 30, dwellSeconds: 20 }];
  const events = [{ type: 'stop', vehicle: 'a', atSeconds: 0, forSeconds: 900 }];
  const { trips, makespanSeconds } = drive(site('P-S', {}, { vehicles, demands }), { events });
  expect(trips.map(({ id, vehicle }) => `${id} ${vehicle}`)).toEqual(['heap/1 b', 'heap/2 b', 'heap/3 b']);
  expect(makespanSeconds).toBe(120);
});

test('a truck sets out during a blast, to be at its zone as it opens', () => {
  const activities = [{ id: 'blast', durationSeconds: 300, closes: [{ from: 'K', to: 'S' }] }];
  const driven = drive(
    site('P=J J=K K-S', { a1: '0 P S P' }, { activities, work: { a1: { after: ['blast'] } } }),
  );
  expect(logOf(driven, 'a1')).toMatch(/^P@280 J@290 K@300 S@310/);
});

test('a truck that would not be out of a zone by its fixed start is kept out until the end', () => {
  const activities = [
    { id: 'grading', startSeconds: 30, durationSeconds: 100, closes: [{ from: 'J', to: 'S' }] },
  ];
  const driven = drive(site('P=J J-S', { a1: '0 P S P' }, { activities }));
  expect([driven.activities![0].startSeconds, logOf(driven, 'a1')]).toEqual([
    30,
    'P@120 J@130 S@140-160 J@170 P@180',
  ]);
});

test('two that must swap their parking places do so', () => {
  const nodes = { N1: { capacity: 1 }, N2: { capacity: 1 } };
  const driven = drive(site('P=J J=N1 J=N2', { a1: '0 N1 N2', b1: '0 N2 N1' }, { nodes }));
  expect([driven.unfinishedTripIds, driven.conflicts.total, driven.trips.length]).toEqual([[], 0, 2]);
});

test('a machine that stays in a zone goes there after the blast', () => {
  const closes = [{ from: 'J', to: 'N' }];
  const activities = [{ id: 'blast', earliestStartSeconds: 500, durationSeconds: 100, closes }];
  const driven = drive(site('P=J J-N', { a1: '0 P N' }, { activities }));
  expect([driven.breaches, logOf(driven, 'a1')]).toEqual([[], 'P@590 J@600 N@610']);
});

test('the other policies need a schedule', () => {
  expect(() => simulate(site('P-S', { a1: '0 P S P' }), undefined)).toThrow(/schedule is missing/);
});
