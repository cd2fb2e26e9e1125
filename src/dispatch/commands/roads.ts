// Restrictions: beginning them, and ending them by command or by the clock.
import { InputError } from '../../model/fault';
import { holdsAt, type Restriction } from '../../model/restriction';
import type { Segment } from '../../model/scenario';
import { MAX_SECONDS } from '../../model/fields/values';
import { duration } from '../../model/words';
import type { RoadCommand } from '../inputs';
import { withdrawUnsafe } from '../permissions';
import { relay } from '../repair/arrange';
import { expectations, giveWay } from '../repair/improve';
import { rearrange } from '../repair/rearrange';
import type { Shift } from '../shift';
import { segmentNamed } from './names';

const SLOWEST_LIMIT_KPH = 0.1;

/** Gives what was done, in words. */
export function commandRoad(shift: Shift, command: RoadCommand): string {
  const { nowSeconds: sinceSeconds, network } = shift;
  const segment = segmentNamed(shift, command);
  const { from, to } = command;
  const onSegment = shift.roadway.inForce.filter(
    (other) => network.segmentBetween(other.from, other.to) === segment,
  );
  if (command.type === 'reopen') {
    const ended = onSegment.filter(({ type }) => command.kinds?.includes(type) ?? true);
    const such = command.kinds && onSegment.length > 0 ? ' of that kind' : '';
    if (ended.length === 0)
      throw InputError.of('NOT_RESTRICTED', `${from} – ${to} has no restriction${such} to end.`);
    end(shift, ended);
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
  shift.direct({ restrictions: [...shift.directions.restrictions, restriction] });
  tightenRoads(shift, restriction);

  const until = untilSeconds === undefined ? '' : ` for ${duration(untilSeconds - shift.wallSeconds)}`;
  if (command.type === 'limitSpeed')
    return `${from} – ${to} was limited to ${command.speedLimitKph} km/h${until}`;
  return `${from} – ${to} was ${command.type === 'close' ? 'closed' : 'narrowed'}${until}`;
}

export function endExpiredRestrictions(shift: Shift): void {
  const ended = shift.roadway.inForce.filter((restriction) => !holdsAt(restriction, shift.wallSeconds));
  if (ended.length === 0) return;
  if (shift.behindSeconds > 0) end(shift, ended);
  shift.tell('command', `A restriction on ${ended[0].from} – ${ended[0].to} has ended.`);
  easeRoads(shift);
}

function end(shift: Shift, ended: readonly Restriction[]): void {
  const restrictions = shift.directions.restrictions.map((restriction) =>
    ended.includes(restriction) ? { ...restriction, untilSeconds: shift.nowSeconds } : restriction,
  );
  shift.direct({ restrictions });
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
  const narrowed = restriction.type === 'narrow' && segmentNamed(shift, restriction);
  withdrawUnsafe(shift, ({ claims }) =>
    claims.takes.some(({ narrowing }) => narrowed && narrowing?.segments.includes(narrowed)),
  );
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
  return shift.journeys.some(({ waiting }) => waiting !== undefined);
}

function checkRestriction(
  shift: Shift,
  command: Exclude<RoadCommand, { type: 'reopen' }>,
  segment: Segment,
): void {
  const { untilSeconds } = command;
  if (untilSeconds !== undefined && !(untilSeconds > shift.wallSeconds && untilSeconds <= MAX_SECONDS)) {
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
