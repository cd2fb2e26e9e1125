// For each class of vehicle and load: the roads that it may take, and their driving times.
import { drivingSeconds } from '../driving';
import type { Arc, Network } from '../network';
import type { Segment, Vehicle } from '../scenario';
import { RouteTree } from './route-tree';

/** All that decides how a vehicle drives. Vehicles that agree in it share a profile. */
interface Handling {
  speedKph: number;
  /** Pairs of a gradient and the speed on it. */
  slopes: [number, number][];
  widthMeters: number;
  heightMeters: number;
}

export function handlingOf(vehicle: Vehicle, loaded: boolean): Handling {
  const speedOf = (row: { speedKph: number; loadedSpeedKph?: number }): number =>
    loaded ? (row.loadedSpeedKph ?? row.speedKph) : row.speedKph;
  return {
    speedKph: speedOf(vehicle),
    slopes: (vehicle.speedsByGradient ?? []).map((row) => [row.gradientPercent, speedOf(row)]),
    widthMeters: vehicle.widthMeters ?? 0,
    heightMeters: vehicle.heightMeters ?? 0,
  };
}

/** Why a vehicle doesn't fit a segment, if it doesn't. */
export function misfitOf(
  { widthMeters = 0, heightMeters = 0 }: Pick<Vehicle, 'widthMeters' | 'heightMeters'>,
  { maxWidthMeters = Infinity, maxHeightMeters = Infinity }: Segment,
): string | undefined {
  if (widthMeters > maxWidthMeters) return `${widthMeters} m wide, where the most is ${maxWidthMeters} m`;
  if (heightMeters > maxHeightMeters) return `${heightMeters} m high, where the most is ${maxHeightMeters} m`;
  return undefined;
}

export class Profile {
  /** Driving times by arc index. Arcs that it may not take have one too, since a stray vehicle may be found there. */
  readonly seconds: Int32Array;
  private readonly allowed: Uint8Array;
  private readonly trees = new Map<string, RouteTree>();

  /** `index` counts the profiles of one problem, from 0. */
  constructor(
    readonly index: number,
    private readonly handling: Handling,
    private readonly network: Network,
    private readonly timeStepSeconds: number,
  ) {
    this.seconds = Int32Array.from(network.arcs, (arc) => this.limitedSeconds(arc, Infinity));
    this.allowed = Uint8Array.from(network.arcs, ({ from, segment }) =>
      Number(!misfitOf(handling, segment) && (!segment.oneWay || from === segment.from)),
    );
  }

  /** Its speed on a level road with no limit. */
  get topSpeedKph(): number {
    return this.handling.speedKph;
  }

  mayDrive(arc: Arc): boolean {
    return this.allowed[arc.index] === 1;
  }

  speedKph({ from, segment }: Arc): number {
    const gradientPercent = (segment.gradientPercent ?? 0) * (from === segment.from ? 1 : -1);
    const { speedKph, slopes } = this.handling;
    return Math.min(speedKph, segment.speedLimitKph ?? Infinity, speedOnSlope(slopes, gradientPercent));
  }

  /** The driving time under a passing speed limit. */
  limitedSeconds(arc: Arc, speedLimitKph: number): number {
    return drivingSeconds(arc.segment, Math.min(this.speedKph(arc), speedLimitKph), this.timeStepSeconds);
  }

  /** The quickest routes on empty roads. Each tree is found once. */
  routesTo(target: string): RouteTree {
    let tree = this.trees.get(target);
    if (!tree) {
      tree = new RouteTree(this.network, target, (arc) =>
        this.mayDrive(arc) ? this.seconds[arc.index] : Infinity,
      );
      this.trees.set(target, tree);
    }
    return tree;
  }
}

function speedOnSlope(slopes: Handling['slopes'], gradientPercent: number): number {
  if (slopes.length === 0) return Infinity;
  const above = slopes.findIndex(([gradient]) => gradientPercent <= gradient);
  if (above <= 0) return slopes.at(above)![1];
  const [[lowGradient, lowKph], [highGradient, highKph]] = [slopes[above - 1], slopes[above]];
  return lowKph + ((gradientPercent - lowGradient) / (highGradient - lowGradient)) * (highKph - lowKph);
}
