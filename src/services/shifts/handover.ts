// What a new shift must know of the network before it gives its first permission.
import type { Dispatcher, StartOptions } from '../../dispatch/dispatcher';
import { Network } from '../../model/network';
import { isYard } from '../../model/stays';
import { holdsAt } from '../../model/restriction';
import { loadNetwork } from '../../store/networks';
import { loadSchedule, type StoredSchedule } from '../../store/schedules';
import { loadSavedShift } from '../../store/shifts/progress';
import { lastRealShift, type StoredShift } from '../../store/shifts/shifts';
import type { Transaction } from '../../store/store';
import { readPresent } from '../../store/telemetry/feed';
import { readMoves } from '../../store/telemetry/positions';
import { compareFixes, type TrackedFix } from '../../tracking/fix';
import { secondsAt } from './clock';
import { reportsOf } from './reports';

/** A shift that starts in the past hears this many of the fixes since then. Of older ones, each vehicle's last will do. */
const MOST_PAST_FIXES = 50_000;

export type Handover = StartOptions & { heardSequence: number };

export async function handoverFor(
  transaction: Transaction,
  { networkId, scenario }: StoredSchedule,
  startsAt: Date,
  { keepsWork }: { keepsWork: boolean },
): Promise<Handover> {
  const { sequence, vehicles } = await readPresent(transaction, networkId);
  // A vehicle that has left the fleet stays wherever it last reported, and is no visitor.
  const fleet = new Set(
    [...scenario.vehicles, ...(await loadNetwork(transaction, networkId)).vehicles].map(({ id }) => id),
  );
  const latest = vehicles.flatMap(({ vehicleId, memory }) => (fleet.has(vehicleId) && memory.latest) || []);
  const start = { nowSeconds: secondsAt({ startsAt }, Date.now()), heardSequence: sequence };
  const previous = await lastRealShift(transaction, networkId);
  if (previous && leftSomethingOpen(previous)) {
    const dispatcher = await caughtUp(transaction, previous.id, latest);
    return {
      ...start,
      takeOver: { dispatcher, startsLaterBySeconds: secondsAt(previous, startsAt.getTime()), keepsWork },
    };
  }

  const sinceMs = Math.max(startsAt.getTime(), previous?.endedAt?.getTime() ?? 0);
  const page = { afterSequence: sequence - MOST_PAST_FIXES, untilSequence: sequence, sinceMs };
  const since = await readMoves(transaction, networkId, page);
  const network = new Network(scenario);
  const underground = latest.filter(
    ({ place }) => place && !('node' in place && network.hasNode(place.node) && isYard(network, place.node)),
  );
  return { ...start, reports: reportsOf({ startsAt }, [...since, ...underground].sort(compareFixes)) };
}

function leftSomethingOpen(shift: StoredShift): boolean {
  const { vehicles, restrictions } = shift.situation;
  // Vehicles of a shift that was cut short may have driven on, unseen, to the end of their permissions.
  return (
    shift.status === 'CANCELLED' ||
    vehicles.some(({ place, inService }) => place !== undefined || !inService) ||
    restrictions.some((restriction) => holdsAt(restriction, secondsAt(shift, Date.now())))
  );
}

async function caughtUp(
  transaction: Transaction,
  shiftId: string,
  latest: TrackedFix[],
): Promise<Dispatcher> {
  const { shift, heardSequence, restore } = await loadSavedShift(transaction, shiftId);
  const nowSeconds = secondsAt(shift, Date.now());
  const dispatcher = restore((await loadSchedule(transaction, shift.scheduleId)).scenario, nowSeconds);
  const unheard = latest.filter(({ sequence }) => sequence > heardSequence);
  dispatcher.report(reportsOf(shift, unheard), nowSeconds);
  return dispatcher;
}
