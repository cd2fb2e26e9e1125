// Queries over a million conflicts.
import { graphql, percentile } from './client.mjs';

const REPEATS = 15;
const YEAR = { since: '2025-01-01T00:00:00Z', until: '2026-01-01T00:00:00Z' };
const MONTH = { since: '2025-06-01T00:00:00Z', until: '2025-07-01T00:00:00Z' };

/** One network's year, evenly over its segments and vehicles. Kinds are skewed, so that some filters match few. */
async function fill(database, networkId, { segments, vehicles }, count) {
  await database.query('SELECT setseed(0.5)');
  await database.query(
    `INSERT INTO conflicts (network_id, origin, kind, at, node, from_node, to_node, vehicle_ids, trip_ids, head_on_risk)
     SELECT $1, origin, kind, at, tos[road], CASE WHEN kind <> 'crossing' THEN froms[road] END,
       CASE WHEN kind <> 'crossing' THEN tos[road] END, ARRAY[fleet[one], fleet[other]], '{}', kind = 'overtaking' AND risk
     FROM (SELECT $2::text[] AS froms, $3::text[] AS tos, $4::text[] AS fleet) AS site, (
       SELECT $5::timestamptz + interval '365 days' * n / $6::int AS at, random() < 0.1 AS risk,
         ('{observed,predicted,planned}'::conflict_origin[])[1 + floor(3 * random() ^ 2)] AS origin,
         ('{following,crossing,congestion,overtaking,headOn}'::conflict_kind[])[1 + floor(5 * random() ^ 3)] AS kind,
         1 + floor(random() * cardinality($2::text[])) AS road,
         1 + floor(random() * cardinality($4::text[])) AS one, 1 + floor(random() * cardinality($4::text[])) AS other
       FROM generate_series(0, $6::int - 1) AS n) AS drawn`,
    [
      networkId,
      segments.map(({ from }) => from),
      segments.map(({ to }) => to),
      vehicles.map(({ id }) => id),
      YEAR.since,
      count,
    ],
  );
  // As autovacuum would have over that year.
  await database.query('VACUUM ANALYZE conflicts');
}

export async function measureHistory(server, database, networkId, document, count) {
  await fill(database, networkId, document, count);
  const [{ from, to }, { id: vehicleId }] = [document.segments[7], document.vehicles[7]];
  const page = `conflicts(filter: $filter, first: 100, newestFirst: true) { nodes { id kind origin at node vehicleIds } pageInfo { endCursor } }`;
  const groups = (by) =>
    `conflictGroups(filter: $filter, by: [${by}], timeZone: "Asia/Shanghai") { count kind node vehicleId startsAt }`;
  const cases = [
    ['page: no filter', page, {}],
    ['page: a month, observed head-ons', page, { ...MONTH, origin: 'OBSERVED', kinds: ['HEAD_ON'] }],
    [
      'page: the same, with `totalCount`',
      page.replace('nodes', 'totalCount nodes'),
      { ...MONTH, origin: 'OBSERVED', kinds: ['HEAD_ON'] },
    ],
    ['page: a node', page, { node: to }],
    ['page: a segment', page, { segment: { from, to } }],
    ['page: a vehicle', page, { vehicleId }],
    ['page: a vehicle, planned head-on risks', page, { vehicleId, origin: 'PLANNED', headOnRisk: true }],
    ["a month's counts by day and kind", groups('DAY KIND'), MONTH],
    ["a month's counts by hour", groups('HOUR'), MONTH],
    ["a month's counts by vehicle", groups('VEHICLE'), MONTH],
    ["a month's hot spots", 'hotSpots(filter: $filter) { node entropy conflictCounts { total } }', MONTH],
    ["the whole year's counts by day", groups('DAY'), YEAR],
  ];
  const rows = [];
  for (const [name, field, filter] of cases) {
    const times = [];
    let answer;
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const startMs = performance.now();
      answer = await graphql(server, `query($filter: ConflictFilter!) { ${field} }`, {
        filter: { networkId, ...filter },
      });
      times.push(performance.now() - startMs);
    }
    rows.push({
      name,
      entries: (answer.nodes ?? answer).length,
      medianMs: percentile(times, 0.5),
      slowestMs: Math.max(...times),
    });
  }
  return rows;
}
