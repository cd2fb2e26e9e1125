import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { scenarioWarnings } from '../../src/model/warnings';
import { randomWork } from '../support/random-work';
import { smallSite } from '../support/small-site';

const SEEDS = Array.from({ length: 60 }, (_, at) => at + 1);

test('the quickest routes are those that relaxing every road over and over gives', () => {
  for (const seed of SEEDS) {
    const problem = compile(randomWork(seed));
    const { network } = problem;
    for (const { profile, to, from } of problem.trips.flatMap((trip) => problem.taskOf(trip).legs)) {
      const costs = network.nodes.map(({ id }) => (id === to ? 0 : Infinity));
      const arcs = network.arcs.filter((arc) => profile.mayDrive(arc));
      for (let round = 0; round < costs.length; round++) {
        for (const { fromIndex, toIndex, index } of arcs) {
          costs[fromIndex] = Math.min(costs[fromIndex], costs[toIndex] + profile.seconds[index]);
        }
      }
      const tree = profile.routesTo(to);
      expect([...tree.costs]).toEqual(costs);
      const route = tree.routeFrom(from)!;
      const drives = route
        .slice(1)
        .map((node, at) => profile.seconds[network.arcBetween(route[at], node)!.index]);
      expect(drives.reduce((sum, seconds) => sum + seconds)).toBe(tree.costFrom(from));
    }
  }
});

test('a scenario that has been read prints as a file that reads the same, and joined-up work has no warning', () => {
  for (const seed of SEEDS) {
    const scenario = randomWork(seed);
    expect(parseScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
    expect(scenarioWarnings(compile(scenario))).toEqual([]);
  }
});

describe('the calendar', () => {
  const on = (type, sinceSeconds, untilSeconds?): any => ({
    type,
    from: 'J',
    to: 'N',
    sinceSeconds,
    untilSeconds,
  });

  test('lets a drive go before a closure that is still to come, if it is clear in time', () => {
    const { calendar, network } = compile(smallSite(), [
      on('close', 210, 300),
      on('close', 100, 200),
      on('close', 900),
    ]);
    const entries = [80, 81, 300, 881].map((ready) =>
      calendar.entrySeconds(network.arcBetween('N', 'J')!, ready, 20),
    );
    expect(entries).toEqual([80, 300, 300, Infinity]);
  });

  test('joins a narrowed segment to the single lanes beside it, for as long as it lasts', () => {
    const { calendar } = compile(smallSite(), [on('narrow', 100, 200)]);
    const [{ block, ...span }, ...others] = calendar.narrowedBlocks();
    expect([block.nodes.toSorted(), span, others]).toEqual([
      ['BAY', 'J', 'N'],
      { sinceSeconds: 100, untilSeconds: 200 },
      [],
    ]);
  });
});
