// What the queues at sites add to the bound of schedules without conflicts.
import { groupBy } from '../../model/collections';
import { drivingSeconds, legSpeedKph, roundUpToStep } from '../../model/driving';
import { otherEnd, type Network } from '../../model/network';
import type { Leg, Rules, Segment } from '../../model/scenario';
import { counted } from '../../model/words';
import type { Drive, Workload } from './drives';
import type { MakespanLimit } from './limit';
import { queueLimit, type QueueTurn } from './queue';

export function siteLimits(network: Network, rules: Rules, workloads: readonly Workload[]): MakespanLimit[] {
  // A stay of no length takes no place.
  const stays = workloads.filter(({ choices }) => choices[0].dwell > 0);
  return [...groupBy(stays, ({ choices }) => choices[0].trip.site)].flatMap(
    ([site, visits]): MakespanLimit[] => {
      const places = network.standingCapacity(site);
      if (places === Infinity) return [];
      const road =
        places === 1 && rules.opposingClearanceSeconds > 0 ? deadEnd(network, rules, site, visits) : [];
      const { seconds, turns } = queueLimit(visits, places, (drive) => turnOf(rules, road, drive));
      const where = road.length > 0 ? `for ${site} and the single lane to it` : `at ${site}`;
      return [{ seconds, reason: `the queue ${where} (${counted(turns, 'trip')}, ${places} at a time)` }];
    },
  );
}

/**
 * A trip holds a one-place site from entering its dead end until the clearance after leaving it: a second one would
 * meet it head-on, or share the site.
 */
function turnOf(rules: Rules, road: readonly Segment[], drive: Drive): QueueTurn {
  const { timeStepSeconds, opposingClearanceSeconds } = rules;
  const secondsOn = (leg: Leg): number => {
    const speedKph = legSpeedKph(drive.vehicle, drive.trip, leg);
    return road.reduce((sum, segment) => sum + drivingSeconds(segment, speedKph, timeStepSeconds), 0);
  };
  const [inward, outward] = [secondsOn('outbound'), secondsOn('return')];
  // A vehicle needs no clearance from itself, only the time to get home and be ready again.
  const untilReady = drive.duration - drive.outbound - drive.dwell - outward + drive.turnaround;
  const clearance =
    road.length > 0 ? Math.min(untilReady, roundUpToStep(opposingClearanceSeconds, timeStepSeconds)) : 0;
  return {
    head: drive.start + drive.outbound - inward,
    service: inward + drive.dwell + outward + clearance,
    tail: drive.afterSite - outward - clearance,
  };
}

/** The single lanes, from the site outward, that each of its trips must drive both ways with no bay to wait in. */
function deadEnd(network: Network, rules: Rules, site: string, visits: readonly Workload[]): Segment[] {
  const ends = new Set(visits.flatMap(({ choices }) => choices.flatMap(({ trip }) => [trip.from, trip.to])));
  const road: Segment[] = [];
  for (let node = site; ;) {
    const way = onlyWayOut(network, node, ends);
    if (way?.lanes !== 1) return road;
    road.push(way);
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
