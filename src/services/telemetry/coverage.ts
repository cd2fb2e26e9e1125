// Stretches of road where devices that report often fall silent, or report only afterwards.
import { otherEnd } from '../../model/network';
import type { Segment, SegmentEnds } from '../../model/scenario';
import { readLinkRecord, type Silence } from '../../store/telemetry/link-record';
import type { Atlas } from '../../tracking/atlas';
import { drivenWay } from '../../tracking/steps';
import type { Dependencies } from '../dependencies';

const LEAST_SILENT_PASSES = 3;
const LEAST_SILENT_SHARE = 0.5;
/** A silence begins and ends up to one interval outside its hole, which may be on the next segment. */
const LEAST_METERS = 20;
const SPILL_INTERVALS = 2;

export interface CoverageProposal extends SegmentEnds {
  fromMeters: number;
  toMeters: number;
  passes: number;
  silentPasses: number;
  message: string;
}

interface Stretch {
  segment: Segment;
  fromMeters: number;
  toMeters: number;
  /** The vehicle was heard on this segment before or after. */
  wasHeardOnIt: boolean;
}

/** Leaves out the segments that are marked `noLink` already. */
export async function proposeCoverage(
  { store, telemetry }: Dependencies,
  networkId: string,
): Promise<CoverageProposal[]> {
  const { atlas } = await telemetry.networks.get(networkId);
  const { silences, heardPasses } = await readLinkRecord(store, networkId);
  const found = new Map<Segment, Stretch[]>();
  for (const stretch of silences.flatMap((silence) => stretchesOf(atlas, silence)))
    (found.get(stretch.segment) ?? found.set(stretch.segment, []).get(stretch.segment)!).push(stretch);

  return [...found].flatMap(([segment, stretches]): CoverageProposal[] => {
    const { from, to, noLink } = segment;
    const heard = heardPasses.filter((one) => atlas.network.segmentBetween(one.from, one.to) === segment);
    const silentPasses = stretches.length;
    const unheard = stretches.filter(({ wasHeardOnIt }) => !wasHeardOnIt).length;
    const passes = Math.max(
      silentPasses,
      heard.reduce((sum, { count }) => sum + count, unheard),
    );
    if (noLink || silentPasses < Math.max(LEAST_SILENT_PASSES, LEAST_SILENT_SHARE * passes)) return [];
    const [fromMeters, toMeters] = (['fromMeters', 'toMeters'] as const).map((end) =>
      Math.round(stretches.map((stretch) => stretch[end]).sort((a, b) => a - b)[silentPasses >> 1]),
    );
    const message = `On ${from} – ${to}, ${silentPasses} of ${passes} passes had no link, from about ${fromMeters} m to ${toMeters} m.`;
    return [{ from, to, fromMeters, toMeters, passes, silentPasses, message }];
  });
}

function stretchesOf(atlas: Atlas, { vehicleId, before, after, usualMs }: Silence): Stretch[] {
  const way = drivenWay({ atlas, vehicleId }, { ...before, measured: true }, { ...after, measured: true });
  if (!way) return [];
  const [start, end] = [before.place, after.place];
  // Each node that bounds a segment of the way, with its distance from where the silence began.
  const nodes = [
    ...('from' in start ? [{ node: start.from, meters: -start.offsetMeters }] : []),
    ...way.nodes,
    ...('to' in end ? [{ node: end.to, meters: NaN }] : []),
  ];
  const leastMeters = Math.max(
    LEAST_METERS,
    (SPILL_INTERVALS * usualMs * way.meters) / (after.atMs - before.atMs),
  );
  return nodes.slice(0, -1).flatMap(({ node, meters }, at): Stretch[] => {
    const segment = atlas.network.segmentBetween(node, nodes[at + 1].node);
    if (!segment) return [];
    const { lengthMeters } = segment;
    const [near, far] = [Math.max(0, -meters), Math.min(lengthMeters, way.meters - meters)];
    if (far - near < Math.min(leastMeters, lengthMeters)) return [];
    const isForwards = otherEnd(segment, node) === segment.to;
    const [fromMeters, toMeters] = isForwards ? [near, far] : [lengthMeters - far, lengthMeters - near];
    const wasHeardOnIt = (at === 0 && 'from' in start) || (at === nodes.length - 2 && 'to' in end);
    return [{ segment, fromMeters, toMeters, wasHeardOnIt }];
  });
}
