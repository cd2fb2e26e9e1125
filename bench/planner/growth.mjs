// How the first schedule, and what is done with it, grow with ten times the trips or the vehicles.
import { readFileSync } from 'node:fs';
import { checkSchedule, readFiles, readScenario } from '../../dist/index.js';
import { Dispatcher } from '../../dist/dispatch/dispatcher.js';
import { markdown, secondsToFirst } from './report.mjs';
import { judged, planOnce } from './solvers.mjs';

const LIMIT_SECONDS = 120;
/** The first run also compiles the code. */
const REPEATS = 2;

function leastMs(action, repeats = REPEATS) {
  const times = Array.from({ length: repeats }, () => {
    const startedMs = performance.now();
    action();
    return performance.now() - startedMs;
  });
  return Math.min(...times);
}

function measure(path) {
  const run = planOnce(path, { timeLimitSeconds: LIMIT_SECONDS, threads: 1 }, true);
  const content = readFileSync(path);
  const scenario = readScenario(content.toString());
  const [schedule] = run.front;
  if (judged(scenario, [schedule], 'fast')[0][1] > 0) throw new Error(`The plan for ${path} has conflicts.`);
  const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0 });
  const retimeAll = () => {
    const { timeline } = dispatcher.state.order;
    timeline.retime(0);
    timeline.secondsAt(timeline.seconds.length - 1);
  };
  return {
    'first schedule, s': secondsToFirst(run),
    'CPU until then, s': run.history.find(({ pairs }) => pairs[0][1] === 0).cpuSeconds,
    'memory added, MB': run.megabytes - run.idleMegabytes,
    'check, ms': leastMs(() => checkSchedule(scenario, schedule)),
    'import, ms': leastMs(() => readFiles([{ name: 'scenario.json', content }]), 5),
    'retiming all of a running shift, ms': leastMs(retimeAll, 10),
  };
}

/** Each group is a shift and its larger forms, as a name and a path each. */
export function growthTable(groups) {
  const rows = groups.flatMap((group) => {
    // The larger ones first, so that the smallest is not slowed by warming up, which would flatter the ratios.
    const figures = group
      .toReversed()
      .map(({ path }) => measure(path))
      .reverse();
    return group.map(({ name }, at) => ({ name, own: figures[at], base: at > 0 && figures[0] }));
  });
  const cell = (value, base) => `${+value.toPrecision(3)}${base ? ` (×${(value / base).toFixed(1)})` : ''}`;
  const columns = Object.keys(rows[0].own);
  return markdown(
    ['one thread', ...columns],
    rows.map(({ name, own, base }) => [name, ...columns.map((key) => cell(own[key], base && base[key]))]),
  );
}
