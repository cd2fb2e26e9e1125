// Lays the samples of a past shift onto the roads and the fleet as they are now. Each is held against today's set
// speeds, and never against what was accepted before, so learning twice gives the same.
import { successive } from '../../model/collections';
import type { Rename } from '../../model/edits/rename';
import type { Arc } from '../../model/network';
import type { Problem } from '../../model/problem/problem';
import type { Profile } from '../../model/problem/profiles';
import type { Vehicle } from '../../model/scenario';
import type { DriveSample, DwellSample, Samples } from './samples';

export interface PastShift extends Samples {
  /** From its ids to the present ones, edit by edit. */
  renamesByEdit?: readonly (readonly Rename[])[];
}

/** One drive along one of today's arcs. */
export interface Pass {
  arc: Arc;
  vehicle: Vehicle;
  loaded: boolean;
  setSeconds: number;
  seconds: number;
}

/** A way between the ends of a segment that is gone stands for it only if it is about as long. */
const SAME_ROAD_SHARE = 0.1;

function presentId({ renamesByEdit = [] }: PastShift, list: Rename['list'], id: string): string {
  return renamesByEdit.reduce(
    (known, renames) => renames.find((one) => one.list === list && one.from === known)?.to ?? known,
    id,
  );
}

export function passesOf(problem: Problem, shift: PastShift, drive: DriveSample): Pass[] {
  const id = presentId(shift, 'vehicles', drive.vehicle.id);
  const vehicle = problem.hasVehicle(id) ? problem.vehicle(id) : drive.vehicle;
  const profile = problem.profileOf(vehicle, drive.loaded);
  const route = drive.route.map((node) => presentId(shift, 'nodes', node));
  const arcs = arcsAlong(problem, profile, { ...drive, route });
  const setSeconds = arcs.reduce((sum, arc) => sum + profile.setSeconds(arc), 0);
  // A road to a face has grown since, and is driven at the same speed.
  const ratio = (Math.max(1, drive.seconds) * metersOf(arcs)) / drive.meters / setSeconds;
  return arcs.map((arc) => {
    const own = profile.setSeconds(arc);
    return { arc, vehicle, loaded: drive.loaded, setSeconds: own, seconds: ratio * own };
  });
}

/** `paceOf` gives the time that a pass takes at its vehicle's pace, over its set time. */
export function dwellsOf(problem: Problem, shift: PastShift, paceOf: (pass: Pass) => number): DwellSample[] {
  return shift.dwells.flatMap(({ onward, ...dwell }) => {
    const node = presentId(shift, 'nodes', dwell.node);
    const [pass] = onward ? passesOf(problem, shift, onward) : [];
    if (!problem.network.hasNode(node) || (onward && !pass)) return [];
    const drivenSeconds = onward ? (onward.seconds * paceOf(pass) * pass.setSeconds) / pass.seconds : 0;
    return { ...dwell, node, seconds: dwell.seconds + (onward?.seconds ?? 0) - drivenSeconds };
  });
}

function metersOf(arcs: readonly Arc[]): number {
  return arcs.reduce((sum, { segment }) => sum + segment.lengthMeters, 0);
}

/** None where the road is gone. A segment that has been split gives its parts. */
function arcsAlong({ network }: Problem, profile: Profile, { route, meters }: DriveSample): Arc[] {
  if (!route.every((node) => network.hasNode(node))) return [];
  const arcs: Arc[] = [];
  for (const [from, to] of successive(route)) {
    const way = network.arcBetween(from, to) ? [from, to] : profile.routesTo(to).routeFrom(from);
    if (!way) return [];
    arcs.push(...successive(way).map(([start, end]) => network.arcBetween(start, end)!));
  }
  const isSplit = arcs.length >= route.length;
  return isSplit && Math.abs(metersOf(arcs) - meters) > SAME_ROAD_SHARE * meters ? [] : arcs;
}
