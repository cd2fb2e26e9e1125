// What the queues at stops add to the bound of schedules without conflicts.
import { groupBy } from '../../model/collections';
import { otherEnd, type Arc, type Network } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import { legSeconds } from '../../model/problem/tasks';
import type { Segment } from '../../model/scenario';
import { counted } from '../../model/words';
import { least, type Drive, type Workload } from './drives';
import type { MakespanLimit } from './limit';
import { leastTurns, queueLimit, type QueueTurn } from './queue';

/** The calls of some trips at one of their stops. */
interface Calls extends Workload {
  stop: number;
}

export function siteLimits(problem: Problem, workloads: readonly Workload[]): MakespanLimit[] {
  const stopOf = ({ choices, stop }: Calls): Drive['task']['stops'][0] => choices[0].task.stops[stop];
  const calls = workloads.flatMap((one) => one.choices[0].task.stops.map((_, stop) => ({ ...one, stop })));
  const hasOrder = [...problem.trips, ...problem.demands, ...problem.activities].some(
    ({ after }) => after?.length,
  );
  const order = hasOrder ? ', with the work before and after it' : '';
  // A stay of no length takes no place.
  const stays = calls.filter((one) => stopOf(one).dwellSeconds > 0);
  return [...groupBy(stays, (one) => stopOf(one).node)].flatMap(([node, visits]): MakespanLimit[] => {
    const places = problem.network.standingCapacity(node);
    if (places === Infinity) return [];
    const road = deadEnd(problem, node, visits);
    const { seconds, turns } = queueLimit(
      visits.map((one) => leastTurns(one, (drive) => turnOf(problem, road, drive, one.stop))),
      places,
    );
    const where = road.length > 0 ? `for ${node} and the single lane to it` : `at ${node}`;
    return [
      { seconds, reason: `the queue ${where} (${counted(turns, 'trip')}, ${places} at a time)${order}` },
    ];
  });
}

/** The least time from the first arrival of some trips with one stop to their last departure. */
export function queueSpan(problem: Problem, workload: Workload): number {
  const { count, choices } = workload;
  const [{ node, dwellSeconds }] = choices[0].task.stops;
  if (dwellSeconds === 0) return 0;
  const road = deadEnd(problem, node, [{ ...workload, stop: 0 }]);
  const change = (['inward', 'outward', 'clearance'] as const).reduce(
    (sum, part) => sum + least(choices, (drive) => passageOf(problem, road, drive, 0)[part]),
    0,
  );
  const rounds = Math.max(1, Math.ceil(count / problem.network.standingCapacity(node)));
  return rounds * dwellSeconds + (rounds - 1) * change;
}

/**
 * A trip holds a one-place stop from entering its dead end until the clearance after leaving it: a second one would
 * meet it head-on, or share the place.
 */
export function turnOf(problem: Problem, road: readonly Arc[], drive: Drive, stop: number): QueueTurn {
  const { inward, outward, clearance } = passageOf(problem, road, drive, stop);
  return {
    head: drive.arrivals[stop] - inward,
    service: inward + drive.task.stops[stop].dwellSeconds + outward + clearance,
    tail: drive.tails[stop + 1] - outward - clearance,
  };
}

function passageOf(
  problem: Problem,
  road: readonly Arc[],
  { task: { legs }, turnaround }: Drive,
  stop: number,
): Record<'inward' | 'outward' | 'clearance', number> {
  const inward = road.reduce((sum, { index }) => sum + legs[stop].profile.seconds[index ^ 1], 0);
  const outward = road.reduce((sum, { index }) => sum + legs[stop + 1].profile.seconds[index], 0);
  // A vehicle needs no clearance from itself, only the time to get to where it can turn, and be ready again.
  const untilReady = legSeconds(legs[stop + 1]) - outward + (stop + 2 === legs.length ? turnaround : 0);
  const clearance = Math.min(untilReady, problem.onStep(problem.rules.opposingClearanceSeconds));
  return { inward, outward, clearance: road.length > 0 ? clearance : 0 };
}

/** The single lanes, from a one-place stop outward, that each of its trips must drive both ways with no bay to wait in. */
export function deadEnd({ network, rules }: Problem, site: string, visits: readonly Calls[]): Arc[] {
  const road: Arc[] = [];
  if (network.standingCapacity(site) !== 1 || rules.opposingClearanceSeconds === 0) return road;
  const ends = new Set(
    visits.flatMap(({ choices, stop }) =>
      choices.flatMap(({ task: { legs }, origins }) => [
        ...(stop === 0 ? origins : [legs[stop].from]),
        legs[stop + 1].to,
      ]),
    ),
  );
  for (let node = site; ;) {
    const way = onlyWayOut(network, node, ends);
    if (way?.lanes !== 1) return road;
    road.push(network.arcBetween(node, otherEnd(way, node))!);
    node = otherEnd(way, node);
    if (ends.has(node) || (network.node(node).kind === 'bay' && rules.holding !== 'none')) return road;
  }
}

/** The segment at a node that every way to any of the ends begins with, if there is one. */
function onlyWayOut(network: Network, node: string, ends: ReadonlySet<string>): Segment | undefined {
  const outside = new Set(ends);
  for (const reached of outside) {
    for (const segment of network.touching(reached)) {
      if (otherEnd(segment, reached) !== node) outside.add(otherEnd(segment, reached));
    }
  }
  const ways = network.touching(node).filter((segment) => outside.has(otherEnd(segment, node)));
  return ways.length === 1 ? ways[0] : undefined;
}
