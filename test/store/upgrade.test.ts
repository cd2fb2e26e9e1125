// Rows as release 0.1.0 wrote them, with every column that it had.
import { parseScenario } from '../../src/model/parse-scenario';
import { migrate, readMigrations } from '../../src/store/migrate';
import { networkVersionSpans } from '../../src/store/network-versions';
import { createPool } from '../../src/store/pool';
import { loadScenarioVersion } from '../../src/store/scenarios';
import { createDatabase, openStore, sql } from '../support/database';

const LAST_RELEASED = '20261221075135_tie_conflicts_to_shifts';
const [BIG, THIRD] = [1.2345678901234567e300, 1 / 3];

const scenarioVersion = (id, scenario, number, roads) =>
  `('${id}', '${scenario}', ${number}, '${roads}', 'Old', 2, 11, 12, 6, 4, 900, true, 'bays', 9000, '{"headOn": 0}')`;

const ROWS = `
  INSERT INTO networks (id, name, current_version) VALUES ('n', 'Old', 4);
  INSERT INTO network_versions (id, network_id, number, time_zone, latitude, longitude, rotation_degrees, created_at)
  VALUES ('v1', 'n', 1, 'Europe/Zurich', 0, ${THIRD}, -12.5, '2026-01-01Z'),
    ('v2', 'n', 2, NULL, NULL, NULL, NULL, '2026-02-01Z'),
    ('v3', 'n', 3, NULL, NULL, NULL, NULL, '2026-03-01Z'),
    ('v4', 'n', 4, NULL, NULL, NULL, NULL, '2026-04-01Z');
  INSERT INTO nodes (version_id, id, ordinal, kind, x, y, capacity, wide, bottleneck, readers)
  VALUES ('v1', 'F', 1, 'site', NULL, NULL, NULL, false, true, NULL),
    ('v1', 'P', 0, 'portal', ${BIG}, ${THIRD}, 3, true, false, '["gate"]');
  INSERT INTO segments (version_id, from_node, to_node, ordinal, length_meters, lanes, one_way, capacity, speed_limit_kph, bends)
  VALUES ('v1', 'P', 'F', 0, 100.1, 1, false, 2, 7.5, '[{"x": ${THIRD}, "y": ${BIG}}]');
  INSERT INTO vehicles (version_id, id, ordinal, kind, speed_kph, loaded_speed_kph, capacity, home_node)
  VALUES ('v1', 'T', 0, 'material', 20, 15, ${THIRD}, 'P');
  INSERT INTO scenarios (id, network_id, name, current_version, updated_at)
  VALUES ('a', 'n', 'Old', 2, now()), ('b', 'n', 'Old', 2, now());
  -- a was edited, which moved the network on; then b, which had stayed behind; then the network itself.
  INSERT INTO scenario_versions (id, scenario_id, number, network_version_id, name, time_step_seconds,
    junction_clearance_seconds, opposing_clearance_seconds, following_gap_seconds, min_departure_gap_seconds,
    max_departure_gap_seconds, fixed_departure_order, holding, horizon_seconds, max_conflicts)
  VALUES ${[
    scenarioVersion('s1', 'a', 1, 'v1'),
    scenarioVersion('s2', 'b', 1, 'v1'),
    scenarioVersion('s3', 'a', 2, 'v2'),
    scenarioVersion('s4', 'b', 2, 'v3'),
  ]};
  INSERT INTO trips (version_id, id, ordinal, network_version_id, vehicle, from_node, site_node, to_node,
    dwell_seconds, earliest_start_seconds, turnaround_seconds, loaded_leg)
  VALUES ('s1', 't', 0, 'v1', 'T', 'P', 'F', 'P', 60, 10, 20, 'outbound');
  INSERT INTO demands (version_id, id, ordinal, network_version_id, site_node, kind, quantity,
    dwell_seconds, earliest_start_seconds, turnaround_seconds, loaded_leg)
  VALUES ('s1', 'd', 0, 'v1', 'F', 'material', ${THIRD}, 60, 10, 20, 'outbound')`;

let store;
beforeAll(async () => {
  const url = await createDatabase({ empty: true });
  const pool = createPool(url);
  await migrate(
    pool,
    readMigrations().filter(({ name }) => name <= LAST_RELEASED),
  ).finally(() => pool.end());
  await sql(url, ROWS);
  store = await openStore(url);
});
afterAll(() => store.close());

test('every column of a scenario is still there, to the last digit', async () => {
  const work = {
    site: 'F',
    dwellSeconds: 60,
    earliestStartSeconds: 10,
    turnaroundSeconds: 20,
    loadedLeg: 'outbound',
  };
  expect((await loadScenarioVersion(store, 's1')).scenario).toEqual(
    parseScenario({
      name: 'Old',
      timeZone: 'Europe/Zurich',
      geoReference: { latitude: 0, longitude: THIRD, rotationDegrees: -12.5 },
      rules: {
        ...{ timeStepSeconds: 2, junctionClearanceSeconds: 11, opposingClearanceSeconds: 12 },
        ...{ followingGapSeconds: 6, minDepartureGapSeconds: 4, maxDepartureGapSeconds: 900 },
        ...{ fixedDepartureOrder: true, holding: 'bays', horizonSeconds: 9000, maxConflicts: { headOn: 0 } },
      },
      nodes: [
        { id: 'P', kind: 'portal', x: BIG, y: THIRD, capacity: 3, wide: true, readers: ['gate'] },
        { id: 'F', kind: 'site', bottleneck: true },
      ],
      segments: [
        {
          from: 'P',
          to: 'F',
          lengthMeters: 100.1,
          lanes: 1,
          capacity: 2,
          speedLimitKph: 7.5,
          bends: [{ x: THIRD, y: BIG }],
        },
      ],
      vehicles: [{ id: 'T', kind: 'material', speedKph: 20, loadedSpeedKph: 15, capacity: THIRD, home: 'P' }],
      trips: [{ id: 't', vehicle: 'T', from: 'P', ...work }],
      demands: [{ id: 'd', kind: 'material', quantity: THIRD, ...work }],
    }),
  );
  expect((await loadScenarioVersion(store, 's3')).scenario).not.toHaveProperty('geoReference');
});

test("the first version counts from the beginning, and one that was never the network's own does not count", async () =>
  expect(await networkVersionSpans(store, 'n')).toEqual([
    { id: 'v1', sinceMs: -Infinity },
    { id: 'v2', sinceMs: Date.parse('2026-02-01Z') },
    { id: 'v4', sinceMs: Date.parse('2026-04-01Z') },
  ]));
