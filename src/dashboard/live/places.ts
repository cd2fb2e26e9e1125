import { namingRank, type MapNetwork } from '../../model/geometry/map-network';
import type { Option } from '../ui/Field';
import { byName } from '../ui/words';

/** Portals first, then faces, parking, bays and the rest. */
export function nodeOptions(network: MapNetwork): Option<string>[] {
  return network.nodes
    .toSorted((a, b) => namingRank(a) - namingRank(b) || byName(a.id, b.id))
    .map(({ id }) => [id, id]);
}

/** Where most work is. */
export function firstFace({ nodes }: MapNetwork): string {
  return (nodes.find(({ kind }) => kind === 'site') ?? nodes.at(-1)!).id;
}
