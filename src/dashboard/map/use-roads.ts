import { useMemo } from 'react';
import { Roads, type Layout } from './roads';

/** The same `Roads` for as long as the lists are the same, so that the map is laid out only once. */
export function useRoads({ nodes, segments }: Layout): Roads {
  return useMemo(() => new Roads({ nodes, segments }), [nodes, segments]);
}
