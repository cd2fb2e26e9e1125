// Fixes such as vehicles would send while they drive a schedule.
import { drivingSeconds } from '../../src/model/driving';
import { Network } from '../../src/model/network';

/** A fix at each arrival and departure, as readers at the nodes would give. */
export function nodeFixes(movements, startMs) {
  return movements
    .flatMap(({ vehicle, visits }) =>
      visits.flatMap(({ node, arrive, depart }) =>
        [...new Set<number>([arrive, depart])].map((seconds) => ({
          vehicleId: vehicle,
          atMs: startMs + seconds * 1000,
          node,
        })),
      ),
    )
    .sort((a, b) => a.atMs - b.atMs);
}

/** Coordinates at a steady rate, each off by a normal error. A vehicle that is early waits at the stop line. */
export function noisyFixes(scenario, movements, startMs, { random, hertz = 2, sigmaMeters = 1 }) {
  const network = new Network(scenario);
  const noise = () =>
    sigmaMeters * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const fixes: any[] = [];
  for (const { vehicle, visits } of movements) {
    const { speedKph, loadedSpeedKph } = scenario.vehicles.find(({ id }) => id === vehicle);
    let at = 0;
    for (let seconds = visits[0].depart - 3; seconds <= visits.at(-1).arrive + 3; seconds += 1 / hertz) {
      while (visits[at + 1]?.arrive <= seconds) at++;
      const [here, next = here] = [visits[at], visits[at + 1]];
      const [from, to]: any[] = [network.node(here.node), network.node(next.node)];
      const segment = network.segmentBetween(from.id, to.id);
      const slowest = segment ? drivingSeconds(segment, Math.min(speedKph, loadedSpeedKph), 1) : 1;
      const waits = next.arrive - here.depart > slowest;
      const driving =
        Math.max(0, seconds - here.depart) / Math.max(1, Math.min(slowest, next.arrive - here.depart));
      const stopLine = waits ? 1 - STOP_LINE_METERS / segment!.lengthMeters : 1;
      const share = Math.min(driving, Math.max(stopLine, 1 - (next.arrive - seconds) / slowest));
      fixes.push({
        vehicleId: vehicle,
        atMs: startMs + Math.round(seconds * 1000),
        x: from.x + share * (to.x - from.x) + noise(),
        y: from.y + share * (to.y - from.y) + noise(),
      });
    }
  }
  return fixes.sort((a, b) => a.atMs - b.atMs);
}

const STOP_LINE_METERS = 8;
