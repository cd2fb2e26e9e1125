// The figures of one shift or of many, added up.
import { sumOf } from '../../model/collections';
import { CAUSES } from './causes';
import type { FaceWait } from './face-waits';
import { lossKey, type Loss, type ReportFigures, type VehicleTime } from './figures';
import type { LateWork } from './late-work';
import { faceKey, type FaceLoads } from './loads';
import { addedUp } from './sums';

/** They are never added up together. */
export const SHIFT_KINDS = ['real', 'rehearsal', 'simulated'] as const;
export type ShiftKind = (typeof SHIFT_KINDS)[number];

export interface Totals {
  seconds: number;
  trips: number;
  plannedTrips: number;
  /** These four count the muck that was taken out. */
  loads: number;
  tonnes: number;
  plannedLoads: number;
  plannedTonnes: number;
  faceWaitingSeconds: number;
  /** Queuing, held and broken down, over all vehicles. */
  lostSeconds: number;
  lateCount: number;
}

export interface ShiftFacts {
  shiftId: string;
  startsAt: Date;
  status: 'ACTIVE' | 'FINISHED' | 'CANCELLED';
  endReason?: string;
}

export interface ReportedAction {
  shiftId: string;
  at: Date;
  actor: string;
  description: string;
  reason?: string;
}

export interface ReportHeading {
  name: string;
  kind: ShiftKind;
  timeZone: string;
  /** Given for a period, as `2026-03-02`. */
  firstDay?: string;
  lastDay?: string;
}

export interface ShiftsReport extends ReportHeading {
  totals: Totals;
  shifts: (ShiftFacts & { totals: Totals })[];
  faces: FaceLoads[];
  faceWaits: FaceWait[];
  vehicles: VehicleTime[];
  losses: Loss[];
  late: (LateWork & { shiftId: string; at: Date })[];
  actions: ReportedAction[];
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

export function reportOf(
  heading: ReportHeading,
  shifts: readonly (ShiftFacts & { figures: ReportFigures })[],
  actions: readonly ReportedAction[],
): ShiftsReport {
  const all = <Row>(rowsOf: (figures: ReportFigures) => Row[]): Row[] =>
    shifts.flatMap(({ figures }) => rowsOf(figures));
  const faces = addedUp(
    all((one) => one.faces),
    faceKey,
  );
  const faceWaits = addedUp(
    all((one) => one.faceWaits),
    ({ node }) => [node],
  );
  const vehicles = addedUp(
    all((one) => one.vehicles),
    ({ vehicleId }) => [vehicleId],
  );
  return {
    ...heading,
    totals: totalsOf(shifts.map(({ figures }) => figures)),
    shifts: shifts.map(({ figures, ...facts }) => ({ ...facts, totals: totalsOf([figures]) })),
    faces: faces.sort((a, b) => byName(a.node, b.node) || byName(b.kind, a.kind)),
    faceWaits: faceWaits.sort((a, b) => byName(a.node, b.node)),
    vehicles: vehicles.sort((a, b) => byName(a.vehicleId, b.vehicleId)),
    losses: addedUp(
      all((one) => one.losses),
      lossKey,
    ).sort((a, b) => b.seconds - a.seconds),
    late: shifts.flatMap(({ shiftId, startsAt, figures }) =>
      figures.late.map((one) => ({
        ...one,
        shiftId,
        at: new Date(startsAt.getTime() + 1000 * one.atSeconds),
      })),
    ),
    actions: actions.toSorted((a, b) => a.at.getTime() - b.at.getTime()),
  };
}

function totalsOf(shifts: readonly ReportFigures[]): Totals {
  const faces = shifts.flatMap((one) => one.faces);
  const muck = addedUp(
    faces.filter(({ kind, direction }) => kind === 'muck' && direction === 'out'),
    () => [],
  ).at(0);
  const { loads = 0, tonnes = 0, plannedLoads = 0, plannedTonnes = 0 } = muck ?? {};
  const lost = shifts.flatMap(({ losses }) => losses.filter(({ cause }) => CAUSES[cause].use !== 'unseen'));
  return {
    seconds: sumOf(shifts, ({ seconds }) => seconds),
    trips: sumOf(shifts, ({ trips }) => trips),
    plannedTrips: sumOf(shifts, ({ plannedTrips }) => plannedTrips),
    ...{ loads, tonnes, plannedLoads, plannedTonnes },
    faceWaitingSeconds: sumOf(
      shifts.flatMap(({ faceWaits }) => faceWaits),
      (face) => face.waitingSeconds,
    ),
    lostSeconds: sumOf(lost, ({ seconds }) => seconds),
    lateCount: sumOf(shifts, ({ late }) => late.length),
  };
}

/** With other ids for its nodes and vehicles. */
export function renamed(
  figures: ReportFigures,
  nodeId: (id: string) => string,
  vehicleId: (id: string) => string,
): ReportFigures {
  const rename = <Row extends { node?: string; from?: string; vehicleId?: string }>(row: Row): Row => ({
    ...row,
    ...(row.node !== undefined && { node: nodeId(row.node) }),
    ...(row.from !== undefined && { from: nodeId(row.from) }),
    ...(row.vehicleId !== undefined && { vehicleId: vehicleId(row.vehicleId) }),
  });
  const { faces, faceWaits, vehicles, losses, late } = figures;
  return {
    ...figures,
    ...{ faces: faces.map(rename), faceWaits: faceWaits.map(rename), vehicles: vehicles.map(rename) },
    ...{ losses: losses.map(rename), late: late.map(rename) },
  };
}
