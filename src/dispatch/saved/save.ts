// From a running shift to its stored form.
import type { FleetVehicle, VehicleFacts } from '../fleet';
import { isFinished, NO_PROGRESS, type Course, type Journey } from '../journey';
import type { Directions, Shift } from '../shift';
import type { DirectionsV2, FactsV2, JourneyV2, PlanV2, VehicleV2 } from './version-2';

type Extra<Kept, Stored> = Exclude<keyof Kept, keyof Stored>;
type None<Fields extends never> = Fields;

/** This fails to compile when the running shift gains a field that the stored version lacks. */
export type UnstoredFields = [
  None<Extra<Journey, JourneyV2>>,
  None<Extra<Course, JourneyV2['course']>>,
  None<Extra<VehicleFacts, FactsV2>>,
  None<Extra<Directions, DirectionsV2>>,
];

export function savePlan(shift: Shift, version: number): PlanV2 {
  const journeys = [...shift.journeys, ...shift.activities];
  const indexes = new Map(journeys.map((journey, index) => [journey, index]));
  const moves = [...shift.committedMoves(), ...shift.openMoves()];
  const recent = new Set(shift.history.map(({ journey }) => journey));
  const stored = (journey: Journey): JourneyV2 => {
    if (journey.activity) return { ...journey };
    if (!isFinished(journey)) return { ...journey, ...NO_PROGRESS };
    const provenSeconds = recent.has(journey) ? journey.provenSeconds : [];
    return { ...journey, course: { ...journey.course, timetable: [] }, permittedSeconds: [], provenSeconds };
  };
  return {
    formatVersion: 2,
    version,
    savedSeconds: shift.nowSeconds,
    policy: shift.policy,
    directions: shift.directions,
    vehicles: [...shift.vehicles.values()].map(({ spec }) => spec),
    journeys: journeys.map(stored),
    moves: moves.map(({ journey, event, end }) => 2 * (indexes.get(journey) ?? -1) + (end - event - 1)),
  };
}

export function saveVehicle(shift: Shift, { spec, journeys, ...facts }: FleetVehicle): VehicleV2 {
  const { seen, cleared, permitted, permittedSeconds, happenedSeconds, provenSeconds } =
    journeys.at(0) ?? NO_PROGRESS;
  return {
    formatVersion: 2,
    vehicleId: spec.id,
    savedSeconds: shift.nowSeconds,
    facts,
    tripIds: journeys.map(({ trip }) => trip.id),
    progress: { seen, cleared, permitted, permittedSeconds, happenedSeconds, provenSeconds },
  };
}
