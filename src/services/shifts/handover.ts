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
import { Atlas } from '../../tracking/atlas';
import { Evidence } from '../../tracking/evidence';
import { compareFixes, isTooCoarse, type TrackedFix } from '../../tracking/fix';
import { secondsAt } from './clock';
import { reportsOf } from './reports';

/** A shift that starts in the past hears this many of the fixes since then. Of older ones, each vehicle's last will do. */
const MOST_PAST_FIXES = 50_000;
/** The new shift does not hear these fixes again, so what would be concluded from them this soon is concluded now. */
const SETTLE_SECONDS = 3600;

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
  const latest = vehicles
    .filter(({ vehicleId }) => fleet.has(vehicleId))
    .flatMap(({ memory: { latest, sighted } }) => (latest && isTooCoarse(latest) ? sighted : latest) ?? []);
  const start = { nowSeconds: secondsAt({ startsAt }, Date.now()), heardSequence: sequence };
  const previous = await lastRealShift(transaction, networkId);
  if (previous && leftSomethingOpen(previous)) {
    const dispatcher = await caughtUp(transaction, previous.id, latest, sequence);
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

/** The last shift's dispatcher, told what the fixes since its end prove. */
async function caughtUp(
  transaction: Transaction,
  shiftId: string,
  latest: TrackedFix[],
  sequence: number,
): Promise<Dispatcher> {
  const { shift, heardSequence, restore } = await loadSavedShift(transaction, shiftId);
  const nowSeconds = secondsAt(shift, Date.now());
  const { scenario } = await loadSchedule(transaction, shift.scheduleId);
  const dispatcher = restore(scenario, nowSeconds);
  const afterSequence = Math.max(heardSequence, sequence - MOST_PAST_FIXES);
  const unheard = [
    ...latest.filter((fix) => heardSequence < fix.sequence && fix.sequence <= afterSequence),
    ...(await readMoves(transaction, shift.networkId, { afterSequence, untilSequence: sequence })),
  ];
  const evidence = new Evidence(new Atlas(scenario), dispatcher, shift.startsAt.getTime());
  dispatcher.report(
    [...evidence.weigh(unheard.sort(compareFixes), nowSeconds), ...evidence.due(nowSeconds + SETTLE_SECONDS)],
    nowSeconds,
  );
  return dispatcher;
}
