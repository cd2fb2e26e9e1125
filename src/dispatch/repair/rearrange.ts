// Makes a new order when the old one can't be kept. It always ends with one: what can't be done waits, with its reason.
import { listed } from '../../model/words';
import { describePlace, type FleetVehicle } from '../fleet';
import { Order } from '../order/order';
import type { Style } from '../order/runner';
import { AS_WANTED, type Stuck } from '../order/sequencer';
import { withdrawUnsafe } from '../permissions';
import { launch } from '../progress/stray';
import { restOf } from '../resting';
import type { Shift } from '../shift';
import { arrange, everyStyle, wishesOf, type WishOptions } from './arrange';
import { behindResting, facingPairs } from './facing';
import { oneTripAfterAnother } from './one-by-one';
import { causedBy } from './router';
import { holdForEvacuation, Obstructions, routeAround } from './routes-around';
import { Untangler } from './untangle';

const DEADLOCK = 'deadlock of ';

/** They put trips off sooner, and so get further before the search gives up. That costs far less than the last resort. */
const IMPATIENT_STYLES: Style[] = [
  { ...AS_WANTED, letsFixedStartsSlip: true, trapsBeforePostponing: 25, firstCome: true },
  { ...AS_WANTED, letsFixedStartsSlip: true, trapsBeforePostponing: 5 },
];

/** Whether work waits because no order was found for it. One may be, once others have moved on. */
export function isAnyGivenUp({ journeys, activities }: Shift): boolean {
  return [journeys, activities].some((all) => all.some(({ waiting }) => waiting?.cause.startsWith(DEADLOCK)));
}

export interface RearrangeOptions extends Pick<WishOptions, 'ignoresClock'> {
  /** Keep to the wanted times, and compare no other ways of settling who goes first. */
  quickly?: boolean;
}

export function rearrange(shift: Shift, { quickly, ignoresClock }: RearrangeOptions = {}): void {
  shift.forgetOldHistory();
  shift.disturbed = true;
  launchFromSegments(shift);
  const obstructions = givenObstructions(shift);
  const untangler = new Untangler(shift);
  // Each round uses up one of the untangler's few remedies, or adds an obstruction.
  for (;;) {
    routeAround(shift, obstructions);
    const wishes = wishesOf(shift, { ignoresClock, waitingOutNarrowings: untangler.waitingOutNarrowings });
    let result = arrange(shift, wishes, quickly ? undefined : everyStyle(wishes));
    if (!(result instanceof Order) && noteParked(shift, obstructions, result)) continue;
    if (!(result instanceof Order)) {
      // Letting others go ahead of the late ones may be what made it hard; the old order is nearer to one that works.
      const asBefore = wishes.map((wish) => ({ ...wish, notBeforeSeconds: -Infinity }));
      result = arrange(shift, asBefore, [{ ...AS_WANTED, letsFixedStartsSlip: true }]);
      if (!(result instanceof Order)) result = arrange(shift, asBefore, IMPATIENT_STYLES);
      if (!(result instanceof Order)) result = oneTripAfterAnother(shift, asBefore);
    }
    if (result instanceof Order) return shift.adopt(result);
    if (noteParked(shift, obstructions, result)) continue;
    const ids = new Set(result.stuck);
    const stuck = [...shift.vehicles.values()].filter(({ spec }) => ids.has(spec.id));
    if (!untangler.untangle(stuck)) giveUpOn(shift, obstructions, stuck, ids);
  }
}

/** A vehicle that rests on a segment and has a trip to drive is on that trip already. */
function launchFromSegments(shift: Shift): void {
  let isAnyLaunched = false;
  for (const vehicle of shift.vehicles.values()) {
    const place = restOf(vehicle) && vehicle.place;
    const journey = vehicle.journeys.at(0);
    if (!place || 'node' in place || !journey || !vehicle.inService) continue;
    if (launch(shift, journey, { place, atSeconds: shift.nowSeconds })) isAnyLaunched = true;
  }
  if (isAnyLaunched) withdrawUnsafe(shift);
}

function givenObstructions(shift: Shift): Obstructions {
  const obstructions = new Obstructions();
  const { standstills } = obstructions;
  for (const { vehicles, where } of facingPairs(shift)) {
    const ids = listed(vehicles.map(({ spec }) => spec.id));
    const reason = `Vehicles ${ids} face each other in the single lane ${where}. One must back out.`;
    for (const vehicle of vehicles) standstills.set(vehicle, { reason, cause: `single lane ${where}` });
  }
  for (const { vehicle, resting } of behindResting(shift)) {
    const reason = `Vehicle ${resting.spec.id} stands in the way ${describePlace(resting.place!)}.`;
    standstills.set(vehicle, { reason, ...causedBy(resting.spec.id) });
  }
  for (const vehicle of shift.vehicles.values()) {
    const { spec, place, inService } = vehicle;
    const where = place ? ` ${describePlace(place)}` : '';
    const rest = restOf(vehicle);
    const stand = (words: string): unknown =>
      standstills.set(vehicle, { reason: `Vehicle ${spec.id} ${words}${where}.`, ...causedBy(spec.id) });
    if (!inService) stand('is out of service');
    else if (rest && 'to' in rest) stand('has no way on from where it stands');
  }
  holdForEvacuation(shift, obstructions);
  return obstructions;
}

/** Whether it is news that a trip, and so its vehicle's later ones, will find these vehicles parked. */
function noteParked(shift: Shift, { parked }: Obstructions, { behind }: Stuck): boolean {
  if (!behind) return false;
  const { journey } = behind;
  const known = parked.get(journey) ?? [];
  const vehicles = behind.parked.flatMap((id) => shift.vehicles.get(id) ?? []);
  if (journey.activity || vehicles.every((vehicle) => known.includes(vehicle))) return false;
  const { journeys } = shift.vehicleOf(journey);
  for (const later of journeys.slice(journeys.indexOf(journey)))
    parked.set(later, [...new Set([...(parked.get(later) ?? []), ...vehicles])]);
  return true;
}

/** Work that others wait for is given up before any vehicle is. */
function giveUpOn(
  shift: Shift,
  { jobs, standstills }: Obstructions,
  stuck: FleetVehicle[],
  ids: Set<string>,
): void {
  const names = listed(stuck.map(({ spec }) => spec.id));
  const cause = `${DEADLOCK}${names}`;
  const activities = shift.activities.filter(({ trip, seen }) => seen === 0 && ids.has(trip.vehicle));
  const waiting = stuck.flatMap(({ journeys }) =>
    journeys.filter((one) => !one.halted && !jobs.has(one) && shift.awaitedBy(one).length > 0).slice(0, 1),
  );
  for (const journey of activities.length > 0 ? activities : waiting) {
    const reason = journey.activity
      ? "Its zone can't be cleared as things stand."
      : "The work that it comes after can't be done before it.";
    jobs.set(journey, { reason, cause: `${DEADLOCK}${journey.job}` });
  }
  if (activities.length + waiting.length > 0) return;
  const reason =
    stuck.length > 1
      ? `Vehicles ${names} are in one another's way, and none can turn back.`
      : `Vehicle ${names} is held up by a vehicle that can't move.`;
  for (const vehicle of stuck) standstills.set(vehicle, { reason, cause });
}
