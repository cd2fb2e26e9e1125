// The conflicts that tracks show.
import type { Conflict } from '../model/conflict';
import { findConflicts, type Clearances } from '../model/find-conflicts';
import { rateConflicts, type RatedConflict } from '../model/head-on-risk';
import type { Restriction } from '../model/restriction';
import type { Atlas } from './atlas';
import { seenMovementsOf, type SeenMovement, type VehicleTrack } from './movements';

/** Rules are in whole seconds, so this much is rounding, and hides no breach of them. */
const STATED_TOLERANCE_SECONDS = 0.5;
/** How far a metre of noise at each of two vehicles can move the gap between them. */
const MEASURED_TOLERANCE_SECONDS = 2;

export interface ObservedConflict extends Omit<RatedConflict, 'atSeconds' | 'tripIds'> {
  atMs: number;
  shiftId?: string;
}

export interface ObservingRules {
  atlas: Atlas;
  clearances: Clearances;
  /** In seconds since 1970. */
  restrictions: readonly Restriction[];
}

export function conflictsInTracks(
  rules: ObservingRules,
  tracks: readonly VehicleTrack[],
): ObservedConflict[] {
  const movements = tracks.flatMap((track) => seenMovementsOf(rules.atlas, track));
  const measured = new Set(movements.filter((movement) => movement.measured).map(({ id }) => id));
  const isMeasured = ({ tripIds }: Conflict): boolean => tripIds.some((id) => measured.has(id));
  const stated = measured.size < movements.length ? judge(rules, movements, STATED_TOLERANCE_SECONDS) : [];
  const rough = measured.size > 0 ? judge(rules, movements, MEASURED_TOLERANCE_SECONDS) : [];
  const conflicts = [...stated.filter((conflict) => !isMeasured(conflict)), ...rough.filter(isMeasured)];
  return rateConflicts(rules.atlas.network, movements, conflicts)
    .map(({ kind, node, segment, vehicleIds, headOnRisk, atSeconds }) => {
      return { kind, node, segment, vehicleIds, headOnRisk, atMs: Math.round(1000 * atSeconds) };
    })
    .sort((a, b) => a.atMs - b.atMs);
}

/** How far back tracks must reach to judge what happens from a time on: to the entry of each drive that ends later. */
export function neededSinceMs(tracks: readonly VehicleTrack[], sinceMs: number): number {
  const entries = tracks.flatMap(({ steps }) =>
    steps.slice(1).flatMap(({ after, way }, at) => {
      const entry = steps[at];
      if (!way || after.atMs < sinceMs) return [];
      return 'node' in entry.after.place
        ? (steps[at + 1].before?.atMs ?? [])
        : (entry.before ?? entry.after).atMs;
    }),
  );
  return entries.reduce((earliest, atMs) => Math.min(earliest, atMs), sinceMs);
}

/** The tolerance is taken off the end of each use, so that the times of conflicts stay as they are. */
function judge(
  { atlas, clearances, restrictions }: ObservingRules,
  movements: SeenMovement[],
  toleranceSeconds: number,
): Conflict[] {
  const problem = atlas.problem.with({ restrictions });
  const { network, vehicles, calendar } = problem;
  const rules = {
    ...clearances,
    followingGapSeconds: Math.max(0, clearances.followingGapSeconds - toleranceSeconds),
  };
  const traffic = { network, vehicles, calendar, rules, roomOn: problem.roomOn.bind(problem) };

  // Being on a road at all is enough to meet another there, or to fill it.
  const onRoads = movements.map((movement) => ({
    ...movement,
    visits: movement.visits.map((visit) => ({ ...visit, arrive: visit.arrive - toleranceSeconds })),
  }));
  // The other kinds need the times at nodes.
  const atNodes = movements.map((movement) => ({
    ...movement,
    visits: movement.visits
      .slice(movement.startsUnseen ? 1 : 0, movement.endsUnseen ? -1 : undefined)
      .map((visit) => ({ ...visit, depart: visit.depart - toleranceSeconds })),
  }));
  const isOfRoad = ({ kind, segment }: Conflict): boolean =>
    kind === 'headOn' || (kind === 'congestion' && !!segment);
  return [
    ...findConflicts(traffic, onRoads).filter(isOfRoad),
    ...findConflicts(traffic, atNodes).filter((conflict) => !isOfRoad(conflict)),
  ];
}
