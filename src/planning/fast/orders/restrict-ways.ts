// Closures, narrowings and speed limits as variants of a way. Each variant opens when a restriction ends, and an
// earlier one stays safe to use later, so a vehicle that is pushed later never has to change its variant.
import type { Network } from '../../../model/network';
import type { Restriction } from '../../../model/restriction';
import { NEVER, type WayGraph, type Way } from './way-graph';

type NewWay = Omit<Way, 'index'>;

/** For a way of one segment. A narrowed one admits one vehicle at a time, through `narrowSlot`. */
export function restrictedVariants(
  ways: WayGraph,
  way: NewWay,
  restrictions: readonly Restriction[],
  narrowSlot: () => number,
): NewWay[] {
  const ends = restrictions.flatMap(({ untilSeconds }) => untilSeconds ?? []);
  const variants = [...new Set([0, ...ends])]
    .sort((a, b) => a - b)
    .flatMap((fromSeconds): NewWay[] => {
      const inForce = restrictions.filter(({ untilSeconds = Infinity }) => fromSeconds < untilSeconds);
      if (inForce.some(({ type }) => type === 'close')) return [];
      const [segment] = way.segments;
      const limits = inForce.flatMap((one) => (one.type === 'limitSpeed' ? one.speedLimitKph : []));
      const speedLimitKph = Math.min(segment.speedLimitKph ?? Infinity, ...limits);
      const isNarrow = segment.lanes === 2 && inForce.some(({ type }) => type === 'narrow');
      const slots = isNarrow ? { firstSlot: narrowSlot(), slotCount: 1 } : {};
      const opensAtSeconds = ways.onStep(fromSeconds);
      return [{ ...way, ...slots, segments: [{ ...segment, speedLimitKph }], opensAtSeconds }];
    });
  return variants.length > 0 ? variants : [{ ...way, opensAtSeconds: NEVER }];
}

/**
 * The network with those narrowings built in that have no end, or that lengthen a block. A block can't be undone part
 * by part, so such a narrowing is planned for as if it lasted; the next repair after its end widens the road again.
 */
export function lastinglyNarrowed(network: Network, restrictions: readonly Restriction[]): Network {
  const narrowings = restrictions.filter(({ type }) => type === 'narrow');
  if (narrowings.length === 0) return network;
  const allNarrow = network.narrowed(narrowings);
  const lasts = ({ from, to, untilSeconds }: Restriction): boolean =>
    untilSeconds === undefined ||
    allNarrow.blockPlace(allNarrow.segmentBetween(from, to)!)!.block.segments.length > 1;
  return network.narrowed(narrowings.filter(lasts));
}
