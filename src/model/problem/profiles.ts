// For each class of vehicle and load: the roads that it may take, and their driving times.
import { drivingSeconds } from '../driving';
import type { Arc, Network } from '../network';
import type { MeasuredTime, Segment, Vehicle, VehicleKind } from '../scenario';
import { meanOnStep, measuredPaceOf, measuredTimeOn } from './measured';
import { RouteTree } from './route-tree';

/** All that decides how a vehicle drives. Vehicles that agree in it share a profile. */
interface Handling {
  speedKph: number;
  /** Pairs of a gradient and the speed on it. */
  slopes: [number, number][];
  widthMeters: number;
  heightMeters: number;
  /** Where it has a measured pace. */
  pace?: { timePercent: number; spreadPercent?: number };
  /** Only where some road has measured times, as kinds share a profile otherwise. */
  user?: { kind: VehicleKind; loaded: boolean };
}

export function handlingOf(vehicle: Vehicle, loaded: boolean, areRoadsMeasured = false): Handling {
  const pace = measuredPaceOf(vehicle, loaded);
  const speedOf = (row: { speedKph: number; loadedSpeedKph?: number }): number =>
    loaded ? (row.loadedSpeedKph ?? row.speedKph) : row.speedKph;
  return {
    speedKph: speedOf(vehicle),
    slopes: (vehicle.speedsByGradient ?? []).map((row) => [row.gradientPercent, speedOf(row)]),
    widthMeters: vehicle.widthMeters ?? 0,
    heightMeters: vehicle.heightMeters ?? 0,
    ...(pace && { pace: { timePercent: pace.timePercent, spreadPercent: pace.spreadPercent } }),
    ...(areRoadsMeasured && { user: { kind: vehicle.kind, loaded } }),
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
  /** By arc index: the standard deviation of a driving time, as a share of it. 0 where none was measured. */
  readonly spreads: Float64Array;
  private readonly allowed: Uint8Array;
  private readonly trees = new Map<string, RouteTree>();

  /** `index` counts the profiles of one problem, from 0. */
  constructor(
    readonly index: number,
    private readonly handling: Handling,
    private readonly network: Network,
    private readonly timeStepSeconds: number,
  ) {
    const { arcs } = network;
    this.seconds = new Int32Array(arcs.length);
    this.spreads = new Float64Array(arcs.length);
    this.allowed = new Uint8Array(arcs.length);
    for (const arc of arcs) {
      const { index, from, segment } = arc;
      this.seconds[index] = this.limitedSeconds(arc, Infinity);
      this.spreads[index] = (this.measuredOn(arc)?.spreadPercent ?? handling.pace?.spreadPercent ?? 0) / 100;
      this.allowed[index] = Number(
        !misfitOf(handling, segment) && (!segment.oneWay || from === segment.from),
      );
    }
  }

  /** Its speed on a level road with no limit. */
  get topSpeedKph(): number {
    return this.handling.speedKph;
  }

  mayDrive(arc: Arc): boolean {
    return this.allowed[arc.index] === 1;
  }

  /** As it is set, whatever was measured. */
  speedKph({ from, segment }: Arc): number {
    const gradientPercent = (segment.gradientPercent ?? 0) * (from === segment.from ? 1 : -1);
    const { speedKph, slopes } = this.handling;
    return Math.min(speedKph, segment.speedLimitKph ?? Infinity, speedOnSlope(slopes, gradientPercent));
  }

  /** What the set speeds give, not rounded. Measured times are percentages of it. */
  setSeconds(arc: Arc): number {
    return (arc.segment.lengthMeters * 3.6) / this.speedKph(arc);
  }

  /** The driving time under a passing speed limit. No plan breaks a limit, even where drivers were measured to. */
  limitedSeconds(arc: Arc, speedLimitKph: number): number {
    const { timeStepSeconds } = this;
    const { pace } = this.handling;
    const road = this.measuredOn(arc);
    if (!pace && !road)
      return drivingSeconds(arc.segment, Math.min(this.speedKph(arc), speedLimitKph), timeStepSeconds);
    const factor = ((pace?.timePercent ?? 100) / 100) * ((road?.timePercent ?? 100) / 100);
    return Math.max(
      meanOnStep(this.setSeconds(arc) * factor, timeStepSeconds),
      drivingSeconds(arc.segment, speedLimitKph, timeStepSeconds),
    );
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

  private measuredOn(arc: Arc): MeasuredTime | undefined {
    const { user } = this.handling;
    return user && measuredTimeOn(arc, user.kind, user.loaded);
  }
}

function speedOnSlope(slopes: Handling['slopes'], gradientPercent: number): number {
  if (slopes.length === 0) return Infinity;
  const above = slopes.findIndex(([gradient]) => gradientPercent <= gradient);
  if (above <= 0) return slopes.at(above)![1];
  const [[lowGradient, lowKph], [highGradient, highKph]] = [slopes[above - 1], slopes[above]];
  return lowKph + ((gradientPercent - lowGradient) / (highGradient - lowGradient)) * (highKph - lowKph);
}
