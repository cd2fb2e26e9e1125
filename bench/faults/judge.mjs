// Each check gives how many things it looked at, and those that are wrong.
import { groupBy } from '../../dist/model/collections.js';
import { findConflicts } from '../../dist/model/find-conflicts.js';
import { compile } from '../../dist/model/problem/problem.js';

const HISTORY = `query($filter: PositionFilter!, $after: String) {
  positionHistory(filter: $filter, first: 1000, after: $after) {
    nodes { vehicleId at } pageInfo { hasNextPage endCursor } } }`;

export async function lostPositions(api, reporters) {
  const keyOf = (networkId, { vehicleId, at }) => `${networkId} ${vehicleId} ${at}`;
  const stored = new Set();
  for (const networkId of new Set(reporters.map((reporter) => reporter.networkId))) {
    const filter = { networkId, since: new Date(0), until: new Date(Date.now() + 60_000) };
    for (let page = { hasNextPage: true }; page.hasNextPage;) {
      const { nodes, pageInfo } = await api.query(HISTORY, { filter, after: page.endCursor });
      for (const position of nodes) stored.add(keyOf(networkId, position));
      page = pageInfo;
    }
  }
  const keys = reporters.flatMap(({ networkId, acknowledged }) =>
    acknowledged.map((one) => keyOf(networkId, one)),
  );
  return { count: keys.length, wrong: keys.filter((key) => !stored.has(key)) };
}

export async function lostTrips(api, shiftId, addedTripIds) {
  const { schedule } = await api.query(`{ shift(id: "${shiftId}") { schedule { trips { id } } } }`);
  return {
    count: addedTripIds.length,
    wrong: addedTripIds.filter((id) => !schedule.trips.some((trip) => trip.id === id)),
  };
}

/** A schedule may leave a front only for one that is as good in both ways. */
export async function lostSchedules(api, interruptedRuns) {
  const wrong = [];
  for (const { id, front: before } of interruptedRuns) {
    const { front } = await api.readRun(id);
    const isMatched = (old) =>
      front.some(
        (now) =>
          now.makespanSeconds <= old.makespanSeconds && now.conflictCounts.total <= old.conflictCounts.total,
      );
    wrong.push(...before.filter((old) => !isMatched(old)));
  }
  return { count: interruptedRuns.flatMap(({ front }) => front).length, wrong };
}

/** Nobody disrupts the shift and every driver obeys, so no permission may ever be withdrawn. */
export function contradictions(heard) {
  const pairs = [...groupBy(heard, ({ vehicleId }) => vehicleId).values()].flatMap((own) =>
    own.slice(1).map((later, at) => ({ earlier: own[at], later })),
  );
  return { count: heard.length, wrong: pairs.filter(contradicts) };
}

function contradicts({ earlier, later }) {
  if (earlier.mayLeave < 0)
    return later.tripId !== earlier.tripId && later.finishedTripIds.includes(later.tripId);
  if (later.tripId !== earlier.tripId) return !later.finishedTripIds.includes(earlier.tripId);
  const keepsRoute = earlier.route
    .slice(0, earlier.mayLeave + 2)
    .every((node, at) => later.route[at] === node);
  return !keepsRoute || later.mayLeave < earlier.mayLeave || later.mayReach < earlier.mayReach;
}

export function meetings(scenario, driven) {
  return { count: driven.length, wrong: findConflicts(compile(scenario), driven) };
}
