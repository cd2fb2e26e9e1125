// Restrictions: beginning them, and ending them by command or by the clock.
import { InputError } from '../model/fault';
import { holdsAt, type Restriction } from '../model/restriction';
import type { Segment } from '../model/scenario';
import { MAX_SECONDS } from '../model/shape';
import { didYouMean, duration } from '../model/words';
import type { RoadCommand } from './inputs';
import { withdrawUnsafe } from './permissions';
import { relay } from './repair/arrange';
import { expectations, giveWay } from './repair/improve';
import { rearrange } from './repair/rearrange';
import type { Shift } from './shift';

const SLOWEST_LIMIT_KPH = 0.1;

/** Gives what was done, in words. */
export function commandRoad(shift: Shift, command: RoadCommand): string {
  const { nowSeconds: sinceSeconds, network } = shift;
  const segment = segmentOf(shift, command);
  const { from, to } = command;
  const onSegment = shift.roadway.inForce.filter(
    (other) => network.segmentBetween(other.from, other.to) === segment,
  );
  if (command.type === 'reopen') {
    if (onSegment.length === 0)
      throw InputError.of('NOT_RESTRICTED', `${from} – ${to} has no restriction to end.`);
    end(shift, onSegment);
    easeRoads(shift);
    return `${from} – ${to} was reopened`;
  }

  checkRestriction(shift, command, segment);
  const { untilSeconds } = command;
  const span = { from, to, sinceSeconds, ...(untilSeconds !== undefined && { untilSeconds }) };
  const restriction: Restriction =
    command.type === 'limitSpeed'
      ? { type: command.type, speedLimitKph: command.speedLimitKph, ...span }
      : { type: command.type, ...span };
  end(
    shift,
    onSegment.filter(({ type }) => type === command.type),
  );
  shift.restrictions.push(restriction);
  tightenRoads(shift, restriction);

  const until = untilSeconds === undefined ? '' : ` for ${duration(untilSeconds - sinceSeconds)}`;
  if (command.type === 'limitSpeed')
    return `${from} – ${to} was limited to ${command.speedLimitKph} km/h${until}`;
  return `${from} – ${to} was ${command.type === 'close' ? 'closed' : 'narrowed'}${until}`;
}

export function endExpiredRestrictions(shift: Shift): void {
  const ended = shift.roadway.inForce.find((restriction) => !holdsAt(restriction, shift.nowSeconds));
  if (!ended) return;
  shift.tell('command', `A restriction on ${ended.from} – ${ended.to} has ended.`);
  easeRoads(shift);
}

function end(shift: Shift, ended: readonly Restriction[]): void {
  shift.restrictions = shift.restrictions.map((restriction) =>
    ended.includes(restriction) ? { ...restriction, untilSeconds: shift.nowSeconds } : restriction,
  );
}

function easeRoads(shift: Shift): void {
  shift.layRoadway();
  shift.disturbed = true;
  if (hasWaitingTrips(shift)) rearrange(shift);
  else relay(shift);
}

function tightenRoads(shift: Shift, restriction: Restriction): void {
  const before = expectations(shift);
  shift.layRoadway();
  shift.disturbed = true;
  // Of two that were let into a narrowing from both ends, either may be inside already, so neither keeps its permission.
  withdrawUnsafe(shift, ({ claims }) => claims.takes.some(({ narrowing }) => narrowing === restriction));
  // What has an end can be waited out in the old order. A narrowing seldom needs to be.
  const needsNewOrder =
    restriction.untilSeconds === undefined
      ? restriction.type !== 'limitSpeed'
      : restriction.type === 'narrow' && shift.policy === 'repair';
  if (needsNewOrder || hasWaitingTrips(shift)) {
    rearrange(shift, { quickly: shift.policy === 'keep-order' });
    return;
  }
  relay(shift);
  if (restriction.type === 'close' && shift.policy === 'repair') giveWay(shift, before);
}

function hasWaitingTrips(shift: Shift): boolean {
  return shift.journeys.some(({ waitingReason }) => waitingReason !== undefined);
}

function segmentOf({ network }: Shift, ends: RoadCommand): Segment {
  for (const field of ['from', 'to'] as const) {
    if (network.hasNode(ends[field])) continue;
    const advice = didYouMean(
      ends[field],
      network.nodes.map(({ id }) => id),
    );
    throw InputError.of('UNKNOWN_NODE', `There is no node "${ends[field]}".${advice}`, [field]);
  }
  const segment = network.segmentBetween(ends.from, ends.to);
  if (!segment)
    throw InputError.of('UNKNOWN_SEGMENT', `No segment joins "${ends.from}" and "${ends.to}".`, ['to']);
  return segment;
}

function checkRestriction(
  shift: Shift,
  command: Exclude<RoadCommand, { type: 'reopen' }>,
  segment: Segment,
): void {
  const { untilSeconds } = command;
  if (untilSeconds !== undefined && !(untilSeconds > shift.nowSeconds && untilSeconds <= MAX_SECONDS)) {
    throw InputError.of(
      'INVALID_VALUE',
      'The end must be in the future, and within a year of the start of the shift.',
      ['untilSeconds'],
    );
  }
  if (command.type === 'narrow' && segment.lanes === 1) {
    throw InputError.of('INVALID_VALUE', `${command.from} – ${command.to} is a single lane already.`);
  }
  if (
    command.type === 'limitSpeed' &&
    !(Number.isFinite(command.speedLimitKph) && command.speedLimitKph >= SLOWEST_LIMIT_KPH)
  ) {
    throw InputError.of('INVALID_VALUE', `A speed limit must be at least ${SLOWEST_LIMIT_KPH} km/h.`, [
      'speedLimitKph',
    ]);
  }
}
