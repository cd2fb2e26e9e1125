// Where a permission may end: where the driver can hear the next one, and where all that it has left can be seen to be clear.
import { DEFAULT_STOP_LINE_METERS } from '../../model/fields/rules';
import type { Arc, Network } from '../../model/network';
import type { Rules, Vehicle } from '../../model/scenario';

/** After which of the moves at a node a vehicle may be left to wait. */
export interface Limits {
  arrive: boolean;
  depart: boolean;
  pass: boolean;
}

export const ANYWHERE: Limits = { arrive: true, depart: true, pass: true };

export function stopLineMetersOf({ stopLineMeters = DEFAULT_STOP_LINE_METERS }: Rules): number {
  return stopLineMeters;
}

function hasLinkAt(network: Network, node: string): boolean {
  return network.touching(node).some(({ noLink }) => !noLink);
}

export function limitsAt(
  network: Network,
  { lengthMeters = 0 }: Vehicle,
  { node, onward, isStart, byReaders }: { node: string; onward?: Arc; isStart: boolean; byReaders: boolean },
): Limits {
  if (!onward) return ANYWHERE;
  // Even where a hole ends at the stop line, those who queue behind the first would be inside it.
  const atStopLine = !onward.segment.noLink && onward.segment.lengthMeters > lengthMeters;
  const atNode = !onward.segment.noLink || hasLinkAt(network, node);
  if (!byReaders) return { arrive: atNode, depart: atStopLine, pass: atStopLine };
  // A reader shows that a vehicle has come, and not that one which stood there has left.
  const isRead = Boolean(network.node(node).readers?.length);
  return { arrive: atNode && isRead, depart: false, pass: atStopLine && isRead && !isStart };
}

export function mayEndAfter(limits: Limits, { event, end }: { event: number; end: number }): boolean {
  return end - event === 2 ? limits.pass : event % 2 === 0 ? limits.arrive : limits.depart;
}
