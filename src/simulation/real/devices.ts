// What a vehicle's device says of it, which is not quite where it is.
import type { Place } from '../../model/place';
import type { Random } from '../../model/random';
import type { Atlas } from '../../tracking/atlas';
import { TAP_GRACE_SECONDS } from '../../tracking/evidence';
import type { DeviceReading } from '../../tracking/reading';
import { findWay } from '../../tracking/ways';
import type { Disturbances } from '../disturbances';
import { stopAt } from '../orders';
import type { Truck } from './truck';

/** Called each second. */
export type SimulatedDevice = (truck: Truck, nowSeconds: number) => DeviceReading[];

const OUTLIER_METERS = { least: 10, most: 100 };
const COARSE_METERS = 1500;
const LEAST_JUMP_METERS = 400;
const READ_SECONDS = 2;
/** A driver whose page has not taken a tap by then taps again. */
const TAP_AGAIN_SECONDS = 30;

export function tracker(atlas: Atlas, disturbances: Disturbances, random: Random): SimulatedDevice {
  const { positionNoiseMeters, outlierShare, falseFixShare, reportSeconds = 1 } = disturbances;
  const phase = random.below(reportSeconds);
  const sigmaMeters = positionNoiseMeters ?? 0;
  // Many devices don't say how good they are.
  const accuracyMeters = random.chance(0.5) && sigmaMeters > 0 ? 2 * sigmaMeters : undefined;
  const noise = (): number =>
    sigmaMeters * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  return ({ place: truly }, nowSeconds) => {
    if (!truly || (nowSeconds - phase) % reportSeconds !== 0) return [];
    const lie = falseFixShare && random.chance(falseFixShare) ? falseFix(atlas, truly, random) : undefined;
    const place = lie?.place ?? truly;
    if ((positionNoiseMeters ?? outlierShare) === undefined)
      return [lie ? { ...place, accuracyMeters: lie.accuracyMeters } : place];
    const { x = 0, y = 0, z } = atlas.pointAt(place) ?? {};
    const { least, most } = OUTLIER_METERS;
    const offMeters = random.chance(outlierShare ?? 0) ? least + (most - least) * random.next() : 0;
    const angle = offMeters && 2 * Math.PI * random.next();
    return [
      {
        x: x + noise() + offMeters * Math.cos(angle),
        y: y + noise() + offMeters * Math.sin(angle),
        z: z === undefined ? z : z + noise(),
        accuracyMeters: lie?.accuracyMeters ?? accuracyMeters,
      },
    ];
  };
}

/** The last node again; or a portal that is far away; or any portal, from a device that admits it is lost. */
function falseFix(
  { network }: Atlas,
  truly: Place,
  random: Random,
): { place: Place; accuracyMeters?: number } | undefined {
  if ('node' in truly) return undefined;
  const portals = network.nodes.filter(({ kind }) => kind === 'portal').map(({ id }) => ({ node: id }));
  const kind = random.pick(['stale', 'jump', 'coarse']);
  if (kind === 'stale' || portals.length === 0) return { place: { node: truly.from } };
  const place = random.pick(portals);
  if (kind === 'coarse') return { place, accuracyMeters: COARSE_METERS };
  return (findWay(network, truly, place)?.meters ?? 0) > LEAST_JUMP_METERS ? { place } : undefined;
}

/** A reader sees a tag when the vehicle reaches its node, and again and again while any of it is there. */
export function tag({ network }: Atlas): SimulatedDevice {
  return ({ reached, arc, node, offsetMeters, lengthMeters }, nowSeconds) => {
    const isAtNode = node !== undefined && (!arc || offsetMeters < lengthMeters);
    const nodes = reached.length === 0 && isAtNode && nowSeconds % READ_SECONDS === 0 ? [node] : reached;
    return nodes.flatMap(
      (id) =>
        network
          .node(id)
          .readers?.slice(0, 1)
          .map((reader) => ({ reader })) ?? [],
    );
  };
}

/** A driver who taps on leaving, at each node and at a stop line. A mistaken tap is a node tapped early, and is taken back. */
export function tapper({ mistakenTapShare = 0 }: Disturbances, random: Random): SimulatedDevice {
  let last: Place | undefined;
  let lastSeconds = 0;
  let wasOn: Truck['arc'];
  let mistake: { atMeters: number; undoSeconds?: number } | undefined;
  return (truck, nowSeconds) => {
    const { arc, reached, orders, leftMeters } = truck;
    const taps: Place[] = reached.map((node) => ({ node }));
    if (arc && arc !== wasOn) {
      if (reached.length === 0 || (orders && stopAt(orders, truck.index)))
        taps.push({ from: arc.from, to: arc.to, offsetMeters: 0 });
      const slips = !arc.segment.noLink && random.chance(mistakenTapShare);
      mistake = slips ? { atMeters: random.next() * leftMeters } : undefined;
    }
    wasOn = arc;
    const isTappedAtLine = last && 'to' in last && last.offsetMeters > 0 && taps.length === 0;
    const isTakingBack = mistake?.undoSeconds !== undefined;
    if (arc && truck.isAtStopLine && !isTappedAtLine && !isTakingBack)
      taps.push({ from: arc.from, to: arc.to, offsetMeters: arc.segment.lengthMeters });
    const isUnheard =
      !truck.isMoving &&
      nowSeconds - lastSeconds >= TAP_AGAIN_SECONDS &&
      (!orders || (orders.reachedIndex ?? Infinity) < truck.index);
    if (last && taps.length === 0 && isUnheard) taps.push(last);
    if (taps.length > 0) [last, lastSeconds] = [taps.at(-1), nowSeconds];

    if (arc && last && mistake?.undoSeconds === nowSeconds) {
      taps.push(last);
      mistake = undefined;
    } else if (
      arc &&
      mistake &&
      mistake.undoSeconds === undefined &&
      truck.offsetMeters >= mistake.atMeters
    ) {
      const undoSeconds = random.between(2, TAP_GRACE_SECONDS - 2);
      const hasTime = leftMeters > (undoSeconds + 4) * truck.metersPerSecond + (orders?.stopLineMeters ?? 0);
      if (hasTime && taps.length === 0) taps.push({ node: arc.to });
      mistake =
        hasTime && taps.length === 1 && taps[0] !== last
          ? { ...mistake, undoSeconds: nowSeconds + undoSeconds }
          : undefined;
    }
    return taps.map((place) => ({ ...place, tap: true }));
  };
}
