import type { Place } from '../model/place';
import { setOffMs } from './drive-times';
import { isSameSpot, sightingOf, type TrackedFix } from './fix';
import type { Atlas } from './atlas';
import { drivenWay } from './steps';
import type { LikelyWay } from './ways';

/**
 * Where a vehicle was at a moment between two successive fixes. Where that can't be told, it is the earlier fix.
 * `earlier` is the one before those, which shows whether `before` was an arrival or a departure.
 */
export function fixAt(
  atlas: Atlas,
  atMs: number,
  before: TrackedFix,
  after?: TrackedFix,
  earlier?: TrackedFix,
): TrackedFix {
  const [first, start, end] = [earlier, before, after].map((fix) => fix && sightingOf(fix));
  const driving = { atlas, vehicleId: before.vehicleId };
  const way = start && end && start.atMs < atMs ? drivenWay(driving, start, end) : undefined;
  if (!start || !end || !way) return before;
  const hasStayed = first && isSameSpot(first.place, start.place);
  const stay = { first: hasStayed ? first : start, last: start, wasSeenComing: first !== undefined };
  const drive = { ...driving, start: start.place, end: end.place, way };
  const leftMs = Math.max(start.atMs, setOffMs(drive, stay, end.atMs));
  const share = atMs <= leftMs ? 0 : (atMs - leftMs) / (end.atMs - leftMs);
  return { ...before, atMs, point: undefined, place: placeAlong(start.place, end.place, way, share) };
}

function placeAlong(start: Place, end: Place, { nodes, meters }: LikelyWay, share: number): Place {
  if ('from' in start && 'from' in end && nodes.length === 0)
    return { ...start, offsetMeters: start.offsetMeters + share * (end.offsetMeters - start.offsetMeters) };
  const drivenMeters = share * meters;
  const passed = nodes.findLast((node) => node.meters <= drivenMeters);
  if (!passed) return 'from' in start ? { ...start, offsetMeters: start.offsetMeters + drivenMeters } : start;
  const to = nodes.at(nodes.indexOf(passed) + 1)?.node ?? ('to' in end ? end.to : undefined);
  const offsetMeters = drivenMeters - passed.meters;
  return to !== undefined && offsetMeters > 0
    ? { from: passed.node, to, offsetMeters }
    : { node: passed.node };
}
