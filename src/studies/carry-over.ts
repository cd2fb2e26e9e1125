// What was planned, or is to go wrong, on the site as it is, carried over to a changed one.
import { successive } from '../model/collections';
import { Network, otherEnd } from '../model/network';
import { compile, type Problem } from '../model/problem/problem';
import type { Scenario, SegmentEnds } from '../model/scenario';
import type { Schedule, Visit } from '../model/schedule';
import { timedTasksOf } from '../model/timed-tasks';
import { retime } from '../planning/retime';
import { parseDisturbances, type Disturbances } from '../simulation/disturbances';

/** The nodes of what a segment has become, from end to end. Nothing where it is gone. */
function wayOf(network: Network, oldNodes: Set<string>, { from, to }: SegmentEnds): string[] | undefined {
  for (const first of network.touching(from)) {
    const way = [from, otherEnd(first, from)];
    for (let segment = first; !oldNodes.has(way.at(-1)!) && network.touching(way.at(-1)!).length === 2;) {
      const here = way.at(-1)!;
      const cameBy = segment;
      segment = network.touching(here).find((other) => other !== cameBy)!;
      way.push(otherEnd(segment, here));
    }
    if (way.at(-1) === to) return way;
  }
  return undefined;
}

/** The same routes and order of use, if the changed site allows them. */
export function carryPlanOver(plan: Schedule, changed: Scenario): Schedule | undefined {
  const problem = compile(changed);
  const passed = new Set(plan.trips.flatMap(({ visits }) => visits.map(({ node }) => node)));
  const visitsAfter = ([last, next]: [Visit, Visit]): Visit[] => {
    const ends = { from: last.node, to: next.node };
    const isWhole = problem.network.segmentBetween(last.node, next.node);
    const between = isWhole ? [] : (wayOf(problem.network, passed, ends)?.slice(1, -1) ?? []);
    // Only their order counts, as all is timed afresh.
    const stepSeconds = (next.arrive - last.depart) / (between.length + 1);
    const passing = between.map((node, at): Visit => {
      const seconds = Math.round(last.depart + (at + 1) * stepSeconds);
      return { node, arrive: seconds, depart: seconds };
    });
    return [...passing, next];
  };
  if (![...passed].every((node) => problem.network.hasNode(node)) || !hasSameWork(problem, plan))
    return undefined;
  const trips = plan.trips.map((trip) => ({
    ...trip,
    visits: [trip.visits[0], ...successive(trip.visits).flatMap(visitsAfter)],
  }));
  return retime(problem, { trips, activities: plan.activities });
}

/** An edited copy may have other trips. */
function hasSameWork(problem: Problem, plan: Schedule): boolean {
  const timed = timedTasksOf(problem, plan);
  const idsOf = (items: readonly { id: string }[] = []): string =>
    JSON.stringify(items.map(({ id }) => id).sort());
  return (
    timed.length === plan.trips.length &&
    timed.filter(({ rank }) => rank !== undefined).length === problem.trips.length &&
    idsOf(plan.activities) === idsOf(problem.activities) &&
    timed.every(
      ({ task, entry: { visits }, stopAt }) =>
        stopAt.length === task.stops.length &&
        visits[0].node === task.trip.from &&
        visits.at(-1)!.node === task.trip.to,
    )
  );
}

/**
 * A closure of a segment that a bay has split closes both parts. What names a road or a vehicle that is gone is left
 * out. Throws an InputError where the rest can't be had on the changed roads, such as noise with no coordinates.
 */
export function carryDisturbancesOver(
  disturbances: Disturbances,
  base: Scenario,
  changed: Scenario,
): Disturbances {
  const network = new Network(changed);
  const oldNodes = new Set(base.nodes.map(({ id }) => id));
  const onParts = <Road extends SegmentEnds>(road: Road): Road[] =>
    successive(wayOf(network, oldNodes, road) ?? []).map(([from, to]) => ({ ...road, from, to }));
  const { events, coverageHoles, readers } = disturbances;
  const vehicles = new Set(changed.vehicles.map(({ id }) => id));
  const carried = {
    ...disturbances,
    events: events.flatMap((event): Disturbances['events'] =>
      event.type !== 'stop' ? onParts(event) : vehicles.has(event.vehicle) ? [event] : [],
    ),
    ...(Array.isArray(coverageHoles) && { coverageHoles: coverageHoles.flatMap(onParts) }),
    ...(Array.isArray(readers) && { readers: readers.filter((node) => network.hasNode(node)) }),
  };
  return parseDisturbances(carried, changed);
}
