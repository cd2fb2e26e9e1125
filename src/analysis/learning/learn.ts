// What past shifts show of a site's driving times and dwells, beside what is set.
import { compareIds, groupBy, sumOf } from '../../model/collections';
import { setSpeedOf } from '../../model/problem/measured';
import type { Problem } from '../../model/problem/problem';
import type { SegmentEnds, Vehicle, VehicleKind } from '../../model/scenario';
import { believed, estimateOf, LEAST_SAMPLES, pooledSpread, steadiedSpread } from './estimates';
import { dwellsOf, passesOf, type Pass, type PastShift } from './passes';
import type { DwellSample } from './samples';

interface Learned {
  kind: VehicleKind;
  /** Means of one drive or dwell: by the set values, as plans now take it, and as it was driven. */
  setSeconds: number;
  plannedSeconds: number;
  measuredSeconds: number;
  /** The standard deviation, as a share of the mean. */
  spread: number;
  samples: number;
  /** Whether it has the samples to be accepted. */
  isEnough: boolean;
}

/** Of the vehicles of one kind and set speed, over all roads. */
export interface LearnedPace extends Learned {
  loaded: boolean;
  setSpeedKph: number;
}

export interface LearnedRoad extends Learned, SegmentEnds {
  loaded: boolean;
  /** The time here over that at its vehicles' measured pace. */
  ratioToPace: number;
}

export interface LearnedDwell extends Learned {
  node: string;
}

export interface Learning {
  paces: LearnedPace[];
  roads: LearnedRoad[];
  dwells: LearnedDwell[];
  /** How many drives and dwells were left out as hindered, and as too far from the rest to believe. */
  hindered: number;
  unbelievable: number;
}

function paceKey(vehicle: Vehicle, loaded: boolean): string {
  return `${vehicle.kind} ${loaded} ${setSpeedOf(vehicle, loaded)}`;
}

const useKey = ({ vehicle, loaded }: Pass): string => `${vehicle.kind} ${loaded}`;
const roadKey = (pass: Pass): string => `${pass.arc.index} ${useKey(pass)}`;

function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  return [...groupBy(items, keyOf).values()];
}

/** `problem` has the roads and fleet as they are now. */
export function learn(problem: Problem, shifts: readonly PastShift[]): Learning {
  const allPasses = shifts.flatMap((shift) =>
    shift.drives.flatMap((drive) => passesOf(problem, shift, drive)),
  );
  const passes = groupsOf(allPasses, roadKey).flatMap(believed);
  const paces = new Map(
    [...groupBy(passes, ({ vehicle, loaded }) => paceKey(vehicle, loaded))].map(([key, own]) => [
      key,
      paceOf(problem, own),
    ]),
  );
  const ratioOf = ({ vehicle, loaded }: Pass): number => {
    const pace = paces.get(paceKey(vehicle, loaded));
    return pace?.isEnough ? pace.measuredSeconds / pace.setSeconds : 1;
  };
  const allDwells = shifts.flatMap((shift) => dwellsOf(problem, shift, ratioOf));
  const dwells = groupsOf(allDwells, ({ node, kind, setSeconds }) => `${kind} ${setSeconds} ${node}`)
    .map(believed)
    .filter((samples) => samples.length > 0);
  const dwellSpread = pooledSpread(dwells.map(estimateOf));
  const byUse = (a: LearnedPace | LearnedRoad, b: LearnedPace | LearnedRoad): number =>
    compareIds(a.kind, b.kind) || Number(a.loaded) - Number(b.loaded);
  return {
    paces: [...paces.values()].sort((a, b) => byUse(a, b) || a.setSpeedKph - b.setSpeedKph),
    roads: groupsOf(passes, useKey)
      .flatMap((own) => roadsOf(problem, own, ratioOf))
      .sort((a, b) => compareIds(a.from, b.from) || compareIds(a.to, b.to) || byUse(a, b)),
    dwells: dwells
      .map((samples) => dwellOf(problem, samples, dwellSpread))
      .sort(
        (a, b) => compareIds(a.node, b.node) || compareIds(a.kind, b.kind) || a.setSeconds - b.setSeconds,
      ),
    hindered: shifts.reduce((sum, { hindered }) => sum + hindered, 0),
    unbelievable: allPasses.length - passes.length + allDwells.length - dwells.flat().length,
  };
}

function meansOf(problem: Problem, passes: readonly Pass[]): Omit<Learned, 'spread'> & { loaded: boolean } {
  const mean = (part: (pass: Pass) => number): number => sumOf(passes, part) / passes.length;
  return {
    kind: passes[0].vehicle.kind,
    loaded: passes[0].loaded,
    setSeconds: mean(({ setSeconds }) => setSeconds),
    plannedSeconds: mean(({ vehicle, loaded, arc }) => problem.profileOf(vehicle, loaded).seconds[arc.index]),
    measuredSeconds: mean(({ seconds }) => seconds),
    samples: passes.length,
    isEnough: passes.length >= LEAST_SAMPLES,
  };
}

function paceOf(problem: Problem, passes: readonly Pass[]): LearnedPace {
  return {
    ...meansOf(problem, passes),
    setSpeedKph: setSpeedOf(passes[0].vehicle, passes[0].loaded),
    spread: pooledSpread(groupsOf(passes, roadKey).map(estimateOf)),
  };
}

function roadsOf(problem: Problem, passes: readonly Pass[], ratioOf: (pass: Pass) => number): LearnedRoad[] {
  const roads = groupsOf(passes, roadKey);
  const estimates = roads.map((own) =>
    estimateOf(own.map((pass) => ({ seconds: pass.seconds, setSeconds: pass.setSeconds * ratioOf(pass) }))),
  );
  const pooled = pooledSpread(estimates);
  return roads.map((own, at) => ({
    ...meansOf(problem, own),
    from: own[0].arc.from,
    to: own[0].arc.to,
    ratioToPace: estimates[at].ratio,
    spread: steadiedSpread(estimates[at], pooled),
  }));
}

function dwellOf(problem: Problem, samples: readonly DwellSample[], pooled: number): LearnedDwell {
  const [{ node, kind, setSeconds }] = samples;
  const estimate = estimateOf(samples);
  return {
    ...{ node, kind, setSeconds, samples: samples.length, isEnough: samples.length >= LEAST_SAMPLES },
    plannedSeconds: problem.dwellOf({ kind }, node, setSeconds).seconds,
    measuredSeconds: estimate.ratio * setSeconds,
    spread: steadiedSpread(estimate, pooled),
  };
}
