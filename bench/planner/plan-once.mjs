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
const idleCpu = process.cpuUsage();
const secondsOf = ({ user, system }) => (user + system) / 1e6;

const { front, lowerBoundSeconds } = await plan(scenario, options, {
  signal: stop.signal,
  onFront(points) {
    const pairs = points.map(({ makespanSeconds, conflicts }) => [makespanSeconds, conflicts.total]);
    history.push({ seconds: elapsedSeconds(), cpuSeconds: secondsOf(process.cpuUsage(idleCpu)), pairs });
    if (untilFirst && pairs[0][1] === 0) stop.abort();
  },
});
const measured = { seconds: elapsedSeconds(), megabytes: megabytes(), idleMegabytes, history };
console.log(
  JSON.stringify({ ...measured, cpuSeconds: secondsOf(process.cpuUsage()), lowerBoundSeconds, front }),
);
