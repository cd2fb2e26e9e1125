import { checkSchedule } from '../../src/model/check';
import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { scenarioWarnings } from '../../src/model/warnings';

// YARD ══ J ── BAY ── FACE, with NICHE and TIP off J. Every segment takes 10 s empty and 20 s loaded.
const document = (changes = {}) => ({
  nodes: [
    { id: 'YARD', kind: 'portal' },
    { id: 'TIP', kind: 'portal' },
    { id: 'J', wide: true },
    { id: 'NICHE', kind: 'parking', capacity: 1 },
    { id: 'BAY', kind: 'bay' },
    { id: 'FACE', kind: 'site' },
  ],
  segments: ['YARD J', 'J TIP', 'J NICHE', 'J BAY', 'BAY FACE'].map((ends) => {
    const [from, to] = ends.split(' ');
    return { from, to, lengthMeters: 100 };
  }),
  vehicles: [vehicle('A'), vehicle('B'), vehicle('C')],
  ...changes,
});
const vehicle = (id, more = {}) => ({
  id,
  speedKph: 36,
  loadedSpeedKph: 18,
  capacity: 10,
  home: 'YARD',
  ...more,
});
const withSegment = (at, more) =>
  document().segments.map((one, index) => (index === at ? { ...one, ...more } : one));

/** `YARD@0 BAY@20-50` */
const drive = (id, text, more = {}) => ({
  id,
  ...more,
  visits: text.split(' ').map((visit) => {
    const [node, arrive, depart = arrive] = visit.split(/[@-]/);
    return { node, arrive: Number(arrive), depart: Number(depart) };
  }),
});
const check = (changes, trips, activities?) =>
  checkSchedule(parseScenario(document(changes)), { trips, activities });
const rulesBroken = (changes, trips, activities?) =>
  check(changes, trips, activities).violations.map(({ rule }) => rule);
const transfer = (id, from, to, more = {}) => ({ id, vehicle: id[0], from, to, stops: [], ...more });
const faultsOf = (changes) => {
  try {
    parseScenario(document(changes));
  } catch (error: any) {
    return error.faults.map(({ code, path, message }) => `${code} ${path.join('.')}: ${message}`);
  }
  return [];
};

describe('a trip with stops', () => {
  const stops = [
    { node: 'FACE', dwellSeconds: 30, leavesLoaded: true, dueSeconds: 25 },
    { node: 'BAY', notBeforeSeconds: 100 },
    { node: 'TIP', dwellSeconds: 5, leavesLoaded: false },
  ];
  const trips = [{ id: 'A1', vehicle: 'A', from: 'YARD', stops, maxLoadedSeconds: 80, dueSeconds: 140 }];
  const good = 'YARD@0 J@10 BAY@20 FACE@30-60 BAY@80-100 J@120 TIP@140-145 J@155 YARD@165';

  test('keeps its load from stop to stop, and each missed deadline counts', () => {
    const { violations, lateSeconds, lateness } = check({ trips }, [drive('A1', good)]);
    expect(violations).toEqual([]);
    expect(lateness).toMatchObject([
      { deadline: 'stopDue', node: 'FACE', lateSeconds: 5 },
      { deadline: 'due', atSeconds: 145, lateSeconds: 5 },
      { deadline: 'maxLoaded', node: 'TIP', lateSeconds: 5 },
    ]);
    expect(lateSeconds).toBe(15);
  });

  test.each([
    ['notBefore', 'BAY@80-100', 'BAY@80-99'],
    ['dwell', 'TIP@140-145', 'TIP@140-144'],
    ['drivingTime', 'J@120', 'J@119'],
    ['route', ' TIP@140-145 J@155', ''],
    ['route', 'J@155 YARD@165', 'J@155 NICHE@165 J@175 YARD@185'],
  ])('breaks %s where "%s" becomes "%s"', (rule, from, to) => {
    expect(rulesBroken({ trips }, [drive('A1', good.replace(from, to))])).toEqual([rule]);
  });

  test.each([
    [{ site: 'FACE', stops: [] }, /^INVALID_VALUE trips.0.site: .*one or the other/],
    [{}, /^MISSING_FIELD trips.0.site/],
    [{ to: 'TIP', dwellSeconds: 60 }, /^MISSING_FIELD trips.0.site/],
    [{ stops: [] }, /^INVALID_VALUE trips.0.to: A trip with no stops/],
    [{ stops: [{ node: 'BAY' }, { node: 'BAY' }] }, /^INVALID_VALUE trips.0.stops.1.node/],
    [{ stops: [{ node: 'YARD' }], from: 'TIP', to: 'YARD' }, /^INVALID_VALUE trips.0.to: The last stop/],
    [{ stops: [{ node: 'FACES' }] }, /^UNKNOWN_NODE trips.0.stops.0.node: .*mean "FACE"/],
  ])('is refused as %j', (trip, fault) => {
    const trips = [{ id: 'A1', vehicle: 'A', from: 'YARD', ...trip }];
    expect(faultsOf({ trips })).toEqual([expect.stringMatching(fault)]);
  });

  test('is a transfer where it names only its ends', () => {
    const { trips } = parseScenario(
      document({ trips: [{ id: 'A1', vehicle: 'A', from: 'YARD', to: 'TIP' }] }),
    );
    expect(trips[0].stops).toEqual([]);
  });
});

describe('a demand', () => {
  const demand = { id: 'muck', site: 'FACE', to: 'TIP', quantity: 20, vehicles: ['A'] };
  const load = (id, from, at, vehicle = 'A') =>
    drive(
      id,
      `${from}@${at} J@${at + 10} BAY@${at + 20} FACE@${at + 30}-${at + 40} BAY@${at + 60} J@${at + 80} TIP@${at + 100}`,
      { vehicle, demand: 'muck' },
    );

  test('has its next trip start at the tip, and only on the vehicles that it names', () => {
    const first = load('1', 'YARD', 0);
    expect(rulesBroken({ demands: [demand] }, [load('2', 'TIP', 100), first])).toEqual([]);
    expect(rulesBroken({ demands: [demand] }, [first, load('2', 'YARD', 100)])).toEqual(['route']);
    expect(rulesBroken({ demands: [demand] }, [first, load('2', 'YARD', 0, 'B')])).toEqual([
      'trips',
      'demand',
    ]);
  });

  test('is late by each gap that is too long, and by its end', () => {
    const demands = [{ ...demand, maxGapSeconds: 60, dueSeconds: 130 }];
    expect(check({ demands }, [load('1', 'YARD', 0), load('2', 'TIP', 100)]).lateness).toMatchObject([
      { deadline: 'maxGap', trip: '2', demand: 'muck', lateSeconds: 30 },
      { deadline: 'due', lateSeconds: 10 },
    ]);
  });
});

describe('a parking place', () => {
  const trips = [transfer('A1', 'NICHE', 'YARD'), transfer('B1', 'YARD', 'NICHE')];
  const arriving = drive('B1', 'YARD@0 J@10 NICHE@20');

  test.each([
    [20, []],
    [21, [{ kind: 'congestion', node: 'NICHE', atSeconds: 20, vehicleIds: ['A', 'B'] }]],
  ])('is taken until its vehicle leaves at %i', (at, conflicts) => {
    const leaving = drive('A1', `NICHE@${at} J@${at + 10} YARD@${at + 20}`);
    expect(check({ trips }, [leaving, arriving])).toMatchObject({ warnings: [], conflictList: conflicts });
  });

  test('with no link is warned of, as nobody can be told to leave it', () => {
    const scenario = parseScenario(document({ trips, segments: withSegment(2, { noLink: true }) }));
    expect(scenarioWarnings(compile(scenario))).toMatchObject([{ code: 'STANDS_OUT_OF_TOUCH', trip: 'A1' }]);
  });

  test('is taken all day by a vehicle that has its home there and no trip', () => {
    const vehicles = [vehicle('A', { home: 'NICHE' }), vehicle('B')];
    expect(check({ vehicles, trips: [trips[1]] }, [arriving]).conflicts.congestion).toBe(1);
  });
});

test('a trip that starts elsewhere, or ends in the road, is valid and warned of', () => {
  const trips = [transfer('A1', 'YARD', 'J'), transfer('A2', 'TIP', 'YARD')];
  const result = check({ trips }, [drive('A1', 'YARD@0 J@10'), drive('A2', 'TIP@20 J@30 YARD@40')]);
  expect(result.violations).toEqual([]);
  expect(result.warnings).toMatchObject([
    { code: 'STANDS_IN_THE_WAY', trip: 'A1', node: 'J', path: ['trips', 0, 'to'] },
    { code: 'STARTS_ELSEWHERE', message: 'Trip A2 starts at TIP, but trip A1 leaves vehicle A at J.' },
  ]);
  expect(scenarioWarnings(compile(parseScenario(document({ trips }))))).toEqual(result.warnings);
});

describe('a real vehicle', () => {
  const convoy = ['A', 'B', 'C'].map((id) => transfer(`${id}1`, 'YARD', 'J'));
  const drives = convoy.map(({ id }, at) => drive(id, `YARD@${5 * at} J@${50 + 5 * at}`));

  test.each([
    [5, false, 15],
    [-5, false, 12],
    [30, false, 30],
    [30, true, 60],
    [-30, true, 20],
  ])('drives a gradient of %i, loaded: %s, in %i s', (gradientPercent, loaded, seconds) => {
    const speedsByGradient = [
      { gradientPercent: -10, speedKph: 24 },
      { gradientPercent: 0, speedKph: 36 },
      { gradientPercent: 10, speedKph: 12, loadedSpeedKph: 6 },
    ];
    const vehicles = [vehicle('A', { speedsByGradient })];
    const problem = compile(
      parseScenario(document({ vehicles, segments: withSegment(0, { gradientPercent: -gradientPercent }) })),
    );
    const arc = problem.network.arcBetween('J', 'YARD')!;
    expect(problem.profileOf(problem.vehicle('A'), loaded).seconds[arc.index]).toBe(seconds);
  });

  test.each([
    [{ lengthMeters: 31 }, 0],
    [{ lengthMeters: 32 }, 1],
    [{ lengthMeters: 200 }, 2],
    [{ alone: true }, 2],
  ])('with %j in a convoy of three makes %i congestions', (more, count) => {
    const vehicles = [vehicle('A', more), vehicle('B'), vehicle('C')];
    expect(check({ vehicles, trips: convoy }, drives).conflicts).toMatchObject({
      total: count,
      congestion: count,
    });
  });

  test('makes no trip that overlaps its break', () => {
    const off = (fromSeconds) => ({
      vehicles: [vehicle('A', { offDuty: [{ fromSeconds, toSeconds: 99 }] })],
      trips: [convoy[0]],
    });
    expect(rulesBroken(off(50), [drives[0]])).toEqual([]);
    expect(rulesBroken(off(49), [drives[0]])).toEqual(['offDuty']);
  });

  test('is told which road it is too wide for', () => {
    const narrow = {
      vehicles: [vehicle('A', { widthMeters: 3 })],
      segments: withSegment(3, { maxWidthMeters: 2.5 }),
    };
    expect(faultsOf({ ...narrow, trips: [transfer('A1', 'YARD', 'FACE')] })).toEqual([
      `TOO_LARGE trips.0.vehicle: Vehicle A can't drive from "YARD" to "FACE": for the road from "J" to "BAY" it is 3 m wide, where the most is 2.5 m.`,
    ]);
    const segments = [...narrow.segments, { from: 'YARD', to: 'BAY', lengthMeters: 900 }];
    const trips = [transfer('A1', 'YARD', 'BAY')];
    expect(rulesBroken({ ...narrow, segments, trips }, [drive('A1', 'YARD@0 J@10 BAY@20')])).toEqual([
      'size',
    ]);
  });
});

describe('the order of work', () => {
  const blast = { id: 'blast', durationSeconds: 100, closes: [{ from: 'FACE', to: 'BAY' }] };
  const visit = (id, more = {}) => ({ id, vehicle: id[0], from: 'YARD', site: 'FACE', ...more });
  const charge = drive('A1', 'YARD@0 J@10 BAY@20 FACE@30-500 BAY@520 J@540 YARD@560');
  const at = (startSeconds) => [{ id: 'blast', startSeconds }];

  test.each([
    [520, []],
    [519, ['closed']],
    [100, ['closed', 'after']],
  ])('a blast after charging, at %i, breaks %j', (start, rules) => {
    const changes = { trips: [visit('A1')], activities: [{ ...blast, after: ['A1'] }] };
    expect(rulesBroken(changes, [charge], at(start))).toEqual(rules);
  });

  test('a vehicle that is left at the face is in the zone', () => {
    const changes = { trips: [transfer('A1', 'BAY', 'FACE')], activities: [blast] };
    expect(rulesBroken(changes, [drive('A1', 'BAY@0 FACE@10')], at(900))).toEqual(['closed']);
  });

  test('a trip begins when it reaches its first stop', () => {
    const curing = (durationSeconds) => ({
      trips: [visit('A1', { after: ['blast'] })],
      activities: [{ id: 'blast', durationSeconds }],
    });
    expect(rulesBroken(curing(30), [charge], at(0))).toEqual([]);
    expect(rulesBroken(curing(31), [charge], at(0))).toEqual(['after']);
  });

  test('an activity is there once, and sets the makespan unless its start is fixed', () => {
    expect(rulesBroken({ activities: [blast] }, [])).toEqual(['activities']);
    expect(check({ activities: [blast] }, [], at(50)).makespanSeconds).toBe(150);
    const fixed = { activities: [{ ...blast, startSeconds: 50 }] };
    expect(check(fixed, [], at(50))).toMatchObject({ violations: [], makespanSeconds: 0 });
    expect(rulesBroken(fixed, [], at(60))).toEqual(['activities']);
  });

  const muck = { id: 'muck', site: 'FACE', quantity: 5 };
  test.each([
    [
      { activities: [{ ...blast, after: ['blast'] }] },
      /^CIRCLE activities.0.after: .*"blast" is after "blast"\.$/,
    ],
    [
      { trips: [visit('A1', { after: ['blast'] }), visit('A2')], activities: [{ ...blast, after: ['A2'] }] },
      /^CIRCLE trips.0.after: .*"A1" is after "blast", which is after "A2", which is driven by A after "A1"\.$/,
    ],
    [
      { trips: [visit('A1', { after: ['muck'] })], demands: [{ ...muck, vehicles: ['A'] }] },
      /^CIRCLE .*driven by A/,
    ],
    [{ trips: [visit('A1', { after: ['blats'] })], activities: [blast] }, /^UNKNOWN_JOB trips.0.after.0/],
    [
      { trips: [visit('A1', { after: ['muck'] })], demands: [muck], activities: [{ ...blast, id: 'muck' }] },
      /^AMBIGUOUS_ID/,
    ],
    [
      { activities: [{ ...blast, closes: [{ from: 'J', to: 'FACE' }] }] },
      /^UNKNOWN_SEGMENT activities.0.closes.0/,
    ],
  ])('%j is refused', (changes, fault) => {
    expect(faultsOf(changes)).toEqual([expect.stringMatching(fault)]);
  });

  test('a demand that another vehicle can serve makes no circle', () => {
    expect(faultsOf({ trips: [visit('A1', { after: ['muck'] })], demands: [muck] })).toEqual([]);
  });
});
