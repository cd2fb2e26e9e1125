// Everyone, or everyone in a zone, drives to the nearest refuge. Work waits until the controller ends it.
import { InputError } from '../../model/fault';
import { zoneOf, type Zone } from '../../model/problem/zones';
import { mayBeUnderWay, type FleetVehicle } from '../fleet';
import type { EvacuateCommand } from '../inputs';
import { courseAt, fixedRoute, newJourney } from '../journey';
import type { EvacuationState } from '../outputs';
import { withdrawUnsafe } from '../permissions';
import { nodesOf } from '../progress/stray';
import { hasRightOfWay } from '../repair/arrange';
import { rearrange } from '../repair/rearrange';
import { Router } from '../repair/router';
import { sendTo } from '../repair/send';
import { withdraw } from '../reservations';
import { restOf } from '../resting';
import type { Evacuation, Shift } from '../shift';
import { isInside, mayBeInside } from '../zones';
import { nodeNamed, segmentNamed, vehicleNamed } from './names';

export function evacuate(shift: Shift, command: EvacuateCommand & { reason?: string }): string {
  const { reason, rescueVehicleId } = command;
  const zone = command.zone?.length ? command.zone.map(({ from, to }) => ({ from, to })) : undefined;
  zone?.forEach((ends, at) => segmentNamed(shift, ends, ['zone', at]));
  if (rescueVehicleId !== undefined) vehicleNamed(shift, rescueVehicleId, ['rescueVehicleId']);
  const refuges = command.refuges?.length
    ? command.refuges.map((node, at) => nodeNamed(shift, node, ['refuges', at]))
    : yards(shift);
  if (refuges.length === 0)
    throw InputError.of('MISSING_FIELD', 'The network has no portal, so name a refuge.', ['refuges']);
  const inside = refuges.findIndex((node) => zone && zoneOf(shift.network, { closes: zone }).nodes.has(node));
  if (inside >= 0 && command.refuges?.length)
    throw InputError.of('INVALID_VALUE', `The refuge "${refuges[inside]}" lies inside the zone.`, [
      'refuges',
      inside,
    ]);

  const sinceSeconds = shift.directions.evacuation?.sinceSeconds ?? shift.nowSeconds;
  // Nobody could come out while everyone is stopped.
  shift.direct({
    allStopped: false,
    evacuation: { sinceSeconds, reason, zone, refuges, rescueVehicleId, vehicleIds: [] },
  });
  if (!keepEvacuating(shift)) rearrange(shift);
  return zone ? 'A zone is being evacuated' : 'Everyone is being evacuated';
}

export function endEvacuation(shift: Shift): string {
  if (!shift.directions.evacuation) throw InputError.of('NOT_EVACUATING', 'No evacuation is under way.');
  shift.direct({ evacuation: undefined });
  rearrange(shift);
  return 'The evacuation has ended';
}

/** Sends out those that have to come out and have not been told: at first all, later any that turn up. Gives whether any were. */
export function keepEvacuating(shift: Shift): boolean {
  const { evacuation } = shift.directions;
  if (!evacuation) return false;
  const zone = zoneIn(shift, evacuation);
  const left = [...shift.vehicles.values()].filter((vehicle) => {
    const { spec, journeys, place, reservation } = vehicle;
    const isTold =
      evacuation.vehicleIds.includes(spec.id) &&
      !(journeys.at(0)?.purpose === 'work' && journeys[0].seen > 0);
    if (isTold || spec.id === evacuation.rescueVehicleId) return false;
    if (zone) return isInside(shift, zone, vehicle) || mayBeInside(shift, zone, vehicle);
    return place !== undefined || reservation !== undefined || mayBeUnderWay(vehicle);
  });
  if (left.length === 0) return false;
  const vehicleIds = [...new Set([...evacuation.vehicleIds, ...left.map(({ spec }) => spec.id)])];
  shift.direct({ evacuation: { ...evacuation, vehicleIds } });
  const router = new Router(shift);
  for (const vehicle of left.sort((a, b) => Number(hasRightOfWay(b)) - Number(hasRightOfWay(a)))) {
    if (vehicle.journeys.length > 0) withdraw(shift, vehicle.journeys[0]);
    const to =
      vehicle.place || mayBeUnderWay(vehicle) ? refugeFor(shift, router, vehicle, evacuation) : undefined;
    if (to === undefined) continue;
    shift.updateVehicle(vehicle, { held: false });
    sendTo(shift, vehicle, { to, purpose: 'evacuation', keepsWork: true });
  }
  withdrawUnsafe(shift);
  rearrange(shift);
  return true;
}

/** The nearest refuge that has room; failing that, the nearest portal. */
function refugeFor(
  shift: Shift,
  router: Router,
  vehicle: FleetVehicle,
  { refuges }: Evacuation,
): string | undefined {
  const { spec, place, journeys } = vehicle;
  const from = (mayBeUnderWay(vehicle) ? fixedRoute(journeys[0]) : nodesOf(place!)).at(-1)!;
  const trip = { id: '', vehicle: spec.id, from, to: from, earliestStartSeconds: 0, turnaroundSeconds: 0 };
  const errand = newJourney(trip, courseAt(from, 0), { purpose: 'evacuation' });
  const hasRoom = (node: string): boolean => {
    const bound = [...shift.vehicles.values()].filter(
      (other) => other !== vehicle && targetOf(other) === node,
    );
    const isInTheRoad = shift.roadway
      .heldAtRest({ node }, spec)
      .some(({ kind }) => kind === 'junction' || kind === 'spot');
    return (
      shift.roadway.isOutOfTheWay({ node }) ||
      bound.length < (isInTheRoad ? 1 : shift.network.standingCapacity(node))
    );
  };
  const nearest = (nodes: string[]): string | undefined =>
    nodes
      .map((node) => ({ node, seconds: router.secondsBetween(errand, from, node) }))
      .filter(({ seconds }) => seconds < Infinity)
      .sort((a, b) => a.seconds - b.seconds)
      .at(0)?.node;
  return nearest(refuges.filter(hasRoom)) ?? nearest(yards(shift)) ?? yards(shift).at(0) ?? refuges.at(0);
}

/** The refuge that it drives to, or the node where it rests. */
function targetOf(vehicle: FleetVehicle): string | undefined {
  const journey = vehicle.journeys.at(0);
  const rest = restOf(vehicle);
  return journey?.purpose === 'evacuation' ? journey.trip.to : rest && 'node' in rest ? rest.node : undefined;
}

function yards({ network, roadway }: Shift): string[] {
  return network.nodes.map(({ id }) => id).filter((node) => roadway.isOutOfTheWay({ node }));
}

function zoneIn({ network }: Shift, { zone }: Evacuation): Zone | undefined {
  return zone && zoneOf(network, { closes: zone });
}

export function evacuationState(shift: Shift): EvacuationState | undefined {
  const { evacuation } = shift.directions;
  if (!evacuation) return undefined;
  const { vehicleIds, ...given } = evacuation;
  const zone = zoneIn(shift, evacuation);
  const vehicles = vehicleIds.flatMap((vehicleId): EvacuationState['vehicles'] => {
    const vehicle = shift.vehicles.get(vehicleId);
    if (!vehicle) return [];
    const journey = vehicle.journeys.at(0);
    const to = targetOf(vehicle);
    if (journey?.purpose === 'evacuation') {
      const expectedOutSeconds = journey.halted ? undefined : shift.order.slotsOf(journey).at(-1)?.seconds;
      return [{ vehicleId, out: false, to, expectedOutSeconds }];
    }
    const out = zone
      ? !isInside(shift, zone, vehicle) && !mayBeInside(shift, zone, vehicle)
      : !vehicle.reservation &&
        !vehicle.offNetwork &&
        (!vehicle.place || evacuation.refuges.includes(to ?? ''));
    return [{ vehicleId, out, to }];
  });
  const ends = vehicles
    .filter(({ out }) => !out)
    .map(({ expectedOutSeconds = Infinity }) => expectedOutSeconds);
  const lastSeconds = Math.max(...ends);
  return { ...given, vehicles, expectedEndSeconds: Number.isFinite(lastSeconds) ? lastSeconds : undefined };
}
