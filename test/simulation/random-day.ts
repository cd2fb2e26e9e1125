import { Random } from '../../src/model/random';
import { randomScenario } from '../support/random-scenario';
import { randomWork } from '../support/random-work';

/** A seeded network, crowded with vehicles. Even seeds have all the work of a real site. Two in three have disturbances. */
export function randomDay(seed) {
  const random = Random.labelled(seed, 'day');
  const sizes = {
    nodes: random.between(5, 24),
    vehicles: random.between(2, 12),
    tripsEach: random.between(1, 3),
    demands: random.below(3),
  };
  const scenario = seed % 2 === 0 ? randomWork(seed, sizes) : randomScenario(seed, sizes);
  if (seed % 4 === 0) stopAnywhere(scenario, random);
  const span = () => ({ atSeconds: random.below(2500), forSeconds: random.between(20, 900) });
  const some = (make) => Array.from({ length: random.below(4) }, () => ({ ...make(), ...span() }));
  const onRoad = (type) => () => {
    const { from, to } = random.pick<any>(scenario.segments);
    return { type, from, to };
  };
  const events = [
    ...some(() => ({ type: 'stop', vehicle: random.pick<any>(scenario.vehicles).id })),
    ...some(onRoad('close')),
    ...some(onRoad('narrow')),
  ];
  const noise = { speedNoise: random.pick([0.1, 1]), dwellNoise: random.pick([0.2, 2]), activityNoise: 1 };
  return { scenario, disturbances: seed % 3 === 0 ? {} : { ...noise, events } };
}

/** Moves stops onto junctions, portals and the road itself. Parking places stay free for those who live there. */
function stopAnywhere({ trips, nodes }, random) {
  const places = nodes.filter(({ kind }) => kind !== 'parking').map(({ id }) => id);
  for (const { stops = [], from, to } of trips) {
    stops.forEach((stop, at) => {
      const beside = [stops[at - 1]?.node ?? from, stops[at + 1]?.node ?? to];
      stop.node = random.pick(places.filter((id) => !beside.includes(id)));
    });
  }
}
