// A shift as plain JSON, in two parts. The plan is large and changes with the order and at the end of a trip. A vehicle's
// part is small, and changes with each permission.
import { InputError } from '../model/fault';
import type { Restriction } from '../model/restriction';
import type { Scenario, Vehicle } from '../model/scenario';
import type { FleetVehicle, Standing } from './fleet';
import type { DispatchPolicy } from './inputs';
import {
  isFinished,
  isPermitted,
  isSeen,
  noProgress,
  type Journey,
  type Move,
  type Progress,
} from './journey';
import { timedOrder } from './repair/arrange';
import { Shift } from './shift';

const FORMAT_VERSION = 1;

export interface SavedPlan {
  formatVersion: number;
  /** Counts the changes to the plan. */
  version: number;
  savedSeconds: number;
  policy: DispatchPolicy;
  allStopped: boolean;
  restrictions: Restriction[];
  vehicles: Vehicle[];
  /** The progress of a trip that is not finished is in its vehicle's part. */
  journeys: Journey[];
  /** The order's moves. Each is twice the index of its journey, and one more if it passes a node. */
  moves: number[];
}

export interface SavedVehicle {
  formatVersion: number;
  vehicleId: string;
  savedSeconds: number;
  standing: Standing;
  /** Its unfinished trips in driving order, and its progress on the first. */
  tripIds: string[];
  progress: Progress;
}

export function savePlan(shift: Shift, version: number): SavedPlan {
  const indexes = new Map(shift.journeys.map((journey, index) => [journey, index]));
  const moves = [...shift.committedMoves(), ...shift.openMoves()];
  const recent = new Set(shift.history.map(({ journey }) => journey));
  return {
    formatVersion: FORMAT_VERSION,
    version,
    savedSeconds: shift.nowSeconds,
    policy: shift.policy,
    allStopped: shift.allStopped,
    restrictions: [...shift.restrictions],
    vehicles: [...shift.vehicles.values()].map(({ spec }) => spec),
    journeys: shift.journeys.map((journey) =>
      isFinished(journey)
        ? {
            ...journey,
            course: { ...journey.course, timetable: [] },
            permittedSeconds: [],
            provenSeconds: recent.has(journey) ? journey.provenSeconds : [],
          }
        : { ...journey, ...noProgress() },
    ),
    moves: moves.map(({ journey, event, end }) => 2 * (indexes.get(journey) ?? -1) + (end - event - 1)),
  };
}

export function saveVehicle(shift: Shift, { spec, journeys, ...standing }: FleetVehicle): SavedVehicle {
  const { seen, permitted, permittedSeconds, happenedSeconds, provenSeconds } =
    journeys.at(0) ?? noProgress();
  return structuredClone({
    formatVersion: FORMAT_VERSION,
    vehicleId: spec.id,
    savedSeconds: shift.nowSeconds,
    standing,
    tripIds: journeys.map(({ trip }) => trip.id),
    progress: { seen, permitted, permittedSeconds, happenedSeconds, provenSeconds },
  });
}

export function restoreShift(
  scenario: Scenario,
  plan: SavedPlan,
  vehicles: readonly SavedVehicle[],
  nowSeconds: number,
): Shift {
  const parts = [plan, ...vehicles];
  if (parts.some(({ formatVersion }) => formatVersion !== FORMAT_VERSION)) {
    throw InputError.of('NEWER_FORMAT', 'This shift was saved by a newer release of Adit.');
  }
  // The restrictions are laid as they were when it was saved; the first input ends those that have run out since.
  const shift = new Shift(scenario, plan.policy, Math.max(...parts.map(({ savedSeconds }) => savedSeconds)));
  shift.allStopped = plan.allStopped;
  shift.restrictions = [...plan.restrictions];
  shift.layRoadway();
  shift.nowSeconds = Math.max(shift.nowSeconds, nowSeconds);
  shift.journeys = plan.journeys.map((journey) =>
    isFinished(journey) ? { ...journey } : { ...journey, ...noProgress() },
  );

  const journeys = new Map(shift.journeys.map((journey) => [journey.trip.id, journey]));
  const saved = new Map(vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  for (const spec of plan.vehicles) {
    const part = structuredClone(saved.get(spec.id));
    const its = part?.tripIds.flatMap((id) => journeys.get(id) ?? []) ?? [];
    if (its.length !== part?.tripIds.length)
      throw new Error(`The saved state of vehicle "${spec.id}" is missing or does not fit the plan.`);
    if (its.length > 0) Object.assign(its[0], part.progress);
    shift.vehicles.set(spec.id, { ...part.standing, spec, journeys: its });
  }

  const moves = movesOf(plan, shift.journeys);
  shift.history = moves.filter(isSeen);
  const permits = moves.filter((move) => !isSeen(move) && isPermitted(move));
  shift.order = timedOrder(shift, [
    ...shift.history,
    ...permits,
    ...moves.filter((move) => !isPermitted(move)),
  ]);
  return shift;
}

function movesOf(plan: SavedPlan, journeys: readonly Journey[]): Move[] {
  const events = journeys.map(() => 0);
  return plan.moves.map((code) => {
    const index = code >> 1;
    const event = events[index];
    events[index] += 1 + (code % 2);
    return { journey: journeys[index], event, end: events[index] };
  });
}
