// The kinds of work that take an uncertain time. Each keeps a pace of its own.
import { isDeparture, isLoadedFrom, visitOf, type Journey } from '../../dispatch/journey';
import type { Shift } from '../../dispatch/shift';

/** Drives and dwells whose times were learned are likelier to keep to the plan than those that were only set. */
export const WORK_KINDS = ['drive', 'dwell', 'activity', 'measuredDrive', 'measuredDwell'] as const;
export type WorkKind = (typeof WORK_KINDS)[number];

export function byKind<Value>(make: (kind: WorkKind) => Value): Record<WorkKind, Value> {
  return Object.fromEntries(WORK_KINDS.map((kind) => [kind, make(kind)])) as Record<WorkKind, Value>;
}

export function isDrive(kind?: WorkKind): boolean {
  return kind === 'drive' || kind === 'measuredDrive';
}

/** The work that ends with an event after a journey's first. Its spread is 0 where none was measured. */
export function workBefore(
  shift: Shift,
  journey: Journey,
  event: number,
): { kind: WorkKind; spread: number } {
  if (journey.activity) return { kind: 'activity', spread: 0 };
  const [{ course }, { spec }, visit] = [journey, shift.vehicleOf(journey), visitOf(event)];
  if (isDeparture(event)) {
    const stop = course.stops.find(({ index }) => index === visit);
    const spread = stop ? shift.problem.dwellOf(spec, stop.node, stop.dwellSeconds).spread : 0;
    return { kind: spread > 0 ? 'measuredDwell' : 'dwell', spread };
  }
  const arc = shift.pathOf(journey)[visit - 1].onward!;
  const spread = shift.problem.profileOf(spec, isLoadedFrom(course, visit - 1)).spreads[arc.index];
  return { kind: spread > 0 ? 'measuredDrive' : 'drive', spread };
}
