import type { Place } from '../model/place';
import { sightingOf, type TrackedFix } from './fix';
import type { Atlas } from './atlas';
import { drivenWay } from './steps';
import type { Way } from './ways';

/** Where a vehicle was at a moment between two successive fixes. Where that can't be told, it is the earlier fix. */
export function fixAt(atlas: Atlas, atMs: number, before: TrackedFix, after?: TrackedFix): TrackedFix {
  const [start, end] = [sightingOf(before), after && sightingOf(after)];
  const driving = { network: atlas.network, vehicle: atlas.vehicle(before.vehicleId) };
  const way = start && end && start.atMs < atMs ? drivenWay(driving, start, end) : undefined;
  if (!start || !end || !way) return before;
  const share = (atMs - start.atMs) / (end.atMs - start.atMs);
  return { ...before, atMs, point: undefined, place: placeAlong(start.place, end.place, way, share) };
}

function placeAlong(start: Place, end: Place, { nodes, meters }: Way, share: number): Place {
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
