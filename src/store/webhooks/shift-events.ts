// The events of a real shift are the differences between what is stored of it before a write and after.
import { indexById } from '../../model/collections';
import { startSeconds } from '../../model/schedule';
import { rebuildRevisedTrips } from '../shifts/revisions';
import {
  ACTIVE_AND_REAL,
  loadOpenAlerts,
  loadShift,
  shiftOf,
  type Situation,
  type StoredAlert,
  type StoredShift,
} from '../shifts/shifts';
import type { Transaction } from '../store';
import { queueEvents, type WebhookEvent } from './queue';

type Happening = [type: WebhookEvent['type'], data: object];

/** Call it before a shift is written to, and what it gives afterwards. With no webhook, it takes one query. */
export async function noteShiftEvents(transaction: Transaction, id: string): Promise<() => Promise<void>> {
  const [isHeard] = await transaction.prisma.$queryRaw<unknown[]>`
    SELECT 1 AS heard FROM shifts JOIN webhooks USING (network_id) WHERE shifts.id = ${id} LIMIT 1`;
  const where = { id, ...ACTIVE_AND_REAL, simulated: false };
  const row = isHeard ? await transaction.prisma.shift.findFirst({ where }) : null;
  if (!row) return async () => {};
  const isNew = row.version === 0;
  const before = isNew ? undefined : shiftOf(row).situation;
  const alertsBefore = await loadOpenAlerts(transaction, id);

  return async () => {
    const shift = await loadShift(transaction, id);
    const { networkId, situation, status, startsAt, endReason, clockSeconds } = shift;
    const happenings: Happening[] = [
      ...(isNew ? [['shift.started', { startsAt }] as Happening] : []),
      ...(before ? await tripHappenings(transaction, before, shift) : []),
      ...(before ? activityHappenings(before, situation) : []),
      ...alertHappenings(alertsBefore, await loadOpenAlerts(transaction, id)),
      ...(status === 'ACTIVE' ? [] : [['shift.ended', { status, reason: endReason }] as Happening]),
    ];
    const at = new Date(startsAt.getTime() + clockSeconds * 1000);
    const events = happenings.map(([type, data]) => ({ type, at, data: { shiftId: id, ...data } }));
    await queueEvents(transaction, networkId, events);
  };
}

async function tripHappenings(
  transaction: Transaction,
  before: Situation,
  { id, revision, situation }: StoredShift,
): Promise<Happening[]> {
  const happenings = situation.cancelledTripIds
    .filter((tripId) => !before.cancelledTripIds.includes(tripId))
    .map((tripId): Happening => ['trip.cancelled', { tripId }]);
  const undone = new Set([
    ...situation.cancelledTripIds,
    ...situation.waitingTrips.map(({ tripId }) => tripId),
  ]);
  const earlier = new Map(before.vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  for (const { vehicleId, tripId, routeIndex, lastFixSeconds } of situation.vehicles) {
    const was = earlier.get(vehicleId);
    const startedId = was?.routeIndex === undefined ? undefined : was.tripId;
    // A backlog of fixes may end several trips at once.
    if (
      was?.tripId !== undefined &&
      was.tripId !== tripId &&
      (startedId ?? was.lastFixSeconds !== lastFixSeconds)
    ) {
      const ownIds = (await rebuildRevisedTrips(transaction, id, revision))
        .filter(({ vehicle }) => vehicle === vehicleId)
        .sort((a, b) => startSeconds(a) - startSeconds(b))
        .map((trip) => trip.id);
      const [first, next] = [
        ownIds.indexOf(was.tripId),
        tripId === undefined ? Infinity : ownIds.indexOf(tripId),
      ];
      for (const endedId of first < 0 || next < 0 ? [] : ownIds.slice(first, next)) {
        if (undone.has(endedId)) continue;
        if (endedId !== startedId) happenings.push(['trip.started', { tripId: endedId, vehicleId }]);
        happenings.push(['trip.ended', { tripId: endedId, vehicleId }]);
      }
    }
    if (routeIndex !== undefined && tripId !== startedId)
      happenings.push(['trip.started', { tripId, vehicleId }]);
  }
  return happenings;
}

function activityHappenings(before: Situation, after: Situation): Happening[] {
  const earlier = indexById(before.activities);
  return after.activities.flatMap((activity) =>
    (['started', 'ended'] as const)
      .filter(
        (step) =>
          activity[`${step}Seconds`] !== undefined &&
          earlier.get(activity.id)?.[`${step}Seconds`] === undefined,
      )
      .map((step): Happening => [
        `activity.${step}`,
        { activityId: activity.id, overruled: activity.overruled },
      ]),
  );
}

function alertHappenings(before: StoredAlert[], after: StoredAlert[]): Happening[] {
  const onlyIn = (own: StoredAlert[], others: StoredAlert[], type: Happening[0]): Happening[] =>
    own
      .filter(({ id }) => !others.some((other) => other.id === id))
      .map(({ id: alertId, kind, vehicleId, tripId, activityId, message }) => [
        type,
        { alertId, kind, vehicleId, tripId, activityId, message },
      ]);
  return [...onlyIn(before, after, 'alert.cleared'), ...onlyIn(after, before, 'alert.raised')];
}
