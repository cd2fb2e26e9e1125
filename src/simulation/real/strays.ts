import type { SegmentPlace } from '../../model/place';
import { Random } from '../../model/random';
import type { Vehicle } from '../../model/scenario';
import type { Atlas } from '../../tracking/atlas';
import type { Disturbances } from '../disturbances';

const SHORTEST_ROAD_METERS = 60;
const STAY_SECONDS = { least: 60, most: 600 };
/** Two roads that are drawn nearer to each other than this can't be told apart by a vehicle that stands. */
const APART_METERS = 6;
const SPEED_KPH = 20;

/** A vehicle that no plan knows. It stands in the road when the shift begins, and later asks for a way out. */
export interface Stray {
  vehicle: Vehicle;
  place: SegmentPlace;
  asksSeconds: number;
}

/** Each is in a single lane of its own, as far as there are any, and where its tracker can be heard. */
export function straysOf(
  { problem, map }: Atlas,
  { strayVehicles = 0 }: Disturbances,
  seed: number,
): Stray[] {
  const { network } = problem;
  const random = Random.labelled(seed, 'strays');
  const roads = random.shuffle(
    network.segments.filter((segment) => {
      const middle = map.pointOn(segment, segment.lengthMeters / 2);
      const isApart = !middle || map.near(middle, APART_METERS).length === 1;
      return segment.lengthMeters >= SHORTEST_ROAD_METERS && !segment.noLink && isApart;
    }),
  );
  const onePerBlock = new Map(
    roads.map((segment) => [network.blockPlace(segment)?.block ?? segment, segment]),
  );
  return [...onePerBlock.values()]
    .sort((a, b) => a.lanes - b.lanes)
    .slice(0, strayVehicles)
    .map(({ from, to, lengthMeters }, at) => {
      let id = `stray ${at + 1}`;
      while (problem.hasVehicle(id)) id += "'";
      return {
        vehicle: { id, kind: 'personnel', speedKph: SPEED_KPH, loadedSpeedKph: SPEED_KPH },
        place: { from, to, offsetMeters: lengthMeters / 2 },
        asksSeconds: random.between(STAY_SECONDS.least, STAY_SECONDS.most),
      };
    });
}
