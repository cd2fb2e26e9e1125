// What one forecast costs the thread that dispatches, in a shift's first ten minutes, when most of it lies ahead.
// Flags: --only decline|twin-bore|drill-and-blast|district --plan-iterations 100
import { parseArgs } from 'node:util';
import { load, median, plannedExample, report } from '../dispatch/support.mjs';

const { forecastRound } = load('src/analysis/forecast/forecaster');
const { shiftOnSite } = load('test/support/true-site');

const { values } = parseArgs({
  options: { only: { type: 'string' }, 'plan-iterations': { type: 'string', default: '100' } },
});
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

const rows = (values.only ? [values.only] : ['decline', 'twin-bore', 'drill-and-blast', 'district']).map(
  (name) => {
    const { scenario, plan } = plannedExample(name, Number(values['plan-iterations']));
    const { dispatcher, driveTo } = shiftOnSite(scenario, plan, {
      disturbances: { speedNoise: 0.2, dwellNoise: 0.4 },
    });
    let memory;
    const rounds = Array.from({ length: 20 }, (_, at) => {
      driveTo(30 * at);
      const [beganMs, pieces] = [cpuMs(), []];
      const timed = (work) => {
        const sinceMs = performance.now();
        const result = work();
        pieces.push(performance.now() - sinceMs);
        return result;
      };
      const round = forecastRound(dispatcher.state, memory);
      let next;
      do next = timed(() => round.next());
      while (!next.done);
      memory = next.value.memory;
      return {
        moves: dispatcher.state.openMoves().length,
        ms: cpuMs() - beganMs,
        pieceMs: Math.max(...pieces),
      };
    });
    const typical = (part) => median(rounds.map((round) => round[part]));
    return [
      `\`${name}\``,
      typical('moves'),
      `${typical('ms').toFixed(0)} ms`,
      `${typical('pieceMs').toFixed(1)} ms`,
    ];
  },
);

report('forecast-cost', ['scenario', 'moves ahead', 'CPU for one forecast', 'longest piece'], rows);
