/** On a segment, going `from` → `to`, so far from `from`. */
export interface SegmentPlace {
  from: string;
  to: string;
  offsetMeters: number;
}

/** Where a vehicle is on the network. */
export type Place = { node: string } | SegmentPlace;
