// From any stored version to the present one. The parts of one shift may be of different versions.
import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import type { SavedPlan, SavedVehicle } from './format';
import type { JourneyV1, PlanV1, VehicleV1 } from './version-1';
import type { JourneyV2, PlanV2, VehicleV2 } from './version-2';

export function upgradePlan(plan: SavedPlan, scenario: Scenario): PlanV2 {
  if (plan.formatVersion === 1) return planFrom1(plan, scenario);
  return plan.formatVersion === 2 ? plan : refuseNewer();
}

export function upgradeVehicle(vehicle: SavedVehicle): VehicleV2 {
  if (vehicle.formatVersion === 1) return vehicleFrom1(vehicle);
  return vehicle.formatVersion === 2 ? vehicle : refuseNewer();
}

function refuseNewer(): never {
  throw InputError.of('NEWER_FORMAT', 'This shift was saved by a newer release of Adit.');
}

function planFrom1({ allStopped, restrictions, journeys, ...plan }: PlanV1, scenario: Scenario): PlanV2 {
  const demands = scenario.demands.map((demand) => ({ demand, closed: false }));
  const kept = new Set(journeys.map(({ trip }) => trip.id));
  const droppedTripIds = scenario.trips.map(({ id }) => id).filter((id) => !kept.has(id));
  return {
    ...plan,
    formatVersion: 2,
    directions: { staysOpen: false, allStopped, restrictions, demands, droppedTripIds },
    journeys: journeys.map(journeyFrom1),
  };
}

function journeyFrom1({ trip, course, waitingReason, ...journey }: JourneyV1): JourneyV2 {
  const { siteIndex: index, ...rest } = course;
  const { site: node, dwellSeconds, loadedLeg, ...transfer } = trip;
  const isWayOut = node === trip.from;
  const startsLoaded = loadedLeg === 'outbound';
  const stops = index === undefined ? [] : [{ index, node, dwellSeconds, leavesLoaded: !startsLoaded }];
  return {
    ...journey,
    trip: isWayOut ? { ...transfer, stops: [] } : trip,
    job: journey.demand ?? trip.id,
    purpose: isWayOut ? 'wayOut' : 'work',
    course: { ...rest, stops, startsLoaded },
    cleared: journey.seen,
    // Each had an alert of its own, which keeps its key this way.
    ...(waitingReason !== undefined && { waiting: { reason: waitingReason, cause: trip.id } }),
  };
}

function vehicleFrom1({ standing: { yardNode, ...facts }, progress, ...vehicle }: VehicleV1): VehicleV2 {
  return {
    ...vehicle,
    formatVersion: 2,
    facts: { ...facts, ...(yardNode !== undefined && { restsAt: { node: yardNode } }) },
    progress: { ...progress, cleared: progress.seen },
  };
}
