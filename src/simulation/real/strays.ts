import type { SegmentPlace } from '../../model/place';
import type { Problem } from '../../model/problem/problem';
import { Random } from '../../model/random';
import type { Vehicle } from '../../model/scenario';
import type { Disturbances } from '../disturbances';

const SHORTEST_ROAD_METERS = 60;
const STAY_SECONDS = { least: 60, most: 600 };
const SPEED_KPH = 20;

/** A vehicle that no plan knows. It stands in the road when the shift begins, and later asks for a way out. */
export interface Stray {
  vehicle: Vehicle;
  place: SegmentPlace;
  asksSeconds: number;
}

/** Each is in a single lane of its own, as far as there are any, and where its tracker can be heard. */
export function straysOf(problem: Problem, { strayVehicles = 0 }: Disturbances, seed: number): Stray[] {
  const { network } = problem;
  const random = Random.labelled(seed, 'strays');
  const roads = random.shuffle(
    network.segments.filter(({ lengthMeters, noLink }) => lengthMeters >= SHORTEST_ROAD_METERS && !noLink),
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
        place: { from, to, offsetMeters: lengthMeters * (0.35 + 0.3 * random.next()) },
        asksSeconds: random.between(STAY_SECONDS.least, STAY_SECONDS.most),
      };
    });
}
