// One plan in a process of its own, so that its start is cold and its memory is its own. It prints what it measured.
import { readFileSync } from 'node:fs';
import { plan, readScenario } from '../../dist/index.js';

const { path, options, untilFirst } = JSON.parse(process.argv[2]);
const scenario = readScenario(readFileSync(path, 'utf8'));
const stop = new AbortController();
const history = [];
const begun = performance.now();
const elapsedSeconds = () => (performance.now() - begun) / 1000;
const megabytes = () => process.resourceUsage().maxRSS / 1024;
const idleMegabytes = megabytes();

const { front, lowerBoundSeconds } = await plan(scenario, options, {
  signal: stop.signal,
  onFront(points) {
    const pairs = points.map(({ makespanSeconds, conflicts }) => [makespanSeconds, conflicts.total]);
    history.push({ seconds: elapsedSeconds(), pairs });
    if (untilFirst && pairs[0][1] === 0) stop.abort();
  },
});
const measured = { seconds: elapsedSeconds(), megabytes: megabytes(), idleMegabytes, history };
const { user, system } = process.cpuUsage();
console.log(JSON.stringify({ ...measured, cpuSeconds: (user + system) / 1e6, lowerBoundSeconds, front }));
