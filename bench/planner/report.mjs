// The benchmark's results as Markdown tables and plots. A run has `pairs` of makespan and conflicts, safest first.
import { chartSvg } from '../../dist/formats/svg/chart.js';

export function median(values) {
  const sorted = values.toSorted((a, b) => (a === b ? 0 : a - b));
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function markdown(header, rows) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const safeMakespan = (pairs) => (pairs[0]?.[1] === 0 ? pairs[0][0] : Infinity);
const shown = (value, digits = 0) => (Number.isFinite(value) ? value.toFixed(digits) : '-');
const gap = (value, base) =>
  Number.isFinite(value) ? `${value < base ? '' : '+'}${(100 * (value / base - 1)).toFixed(2)}%` : '-';
const inMinutes = (pairs) =>
  pairs.map(([seconds, conflicts]) => `${+(seconds / 60).toFixed(1)},${conflicts}`).join(' ');
const secondsUntil = ({ history = [] }, isReached) =>
  history.find(({ pairs }) => isReached(pairs))?.seconds ?? Infinity;

export const secondsToFirst = (run) => secondsUntil(run, (pairs) => safeMakespan(pairs) < Infinity);

export function gapTable(results) {
  const rows = results.flatMap(({ name, seconds, bestKnown, bound, runsBySolver }) => {
    const best =
      bestKnown ??
      Math.min(
        ...Object.values(runsBySolver).flatMap((runs) => runs.map(({ pairs }) => safeMakespan(pairs))),
      );
    return Object.entries(runsBySolver).map(([solver, runs]) => {
      const makespans = runs.map(({ pairs }) => safeMakespan(pairs));
      const middle = median(makespans);
      return [
        `${name}, ${seconds} s`,
        solver,
        `${makespans.filter(Number.isFinite).length}/${runs.length}`,
        shown(middle),
        `${shown(Math.min(...makespans))} to ${shown(Math.max(...makespans))}`,
        gap(middle, best),
        gap(middle, bound),
        shown(median(runs.map(({ pairs }) => pairs.length))),
        shown(median(runs.map(secondsToFirst)), 2),
        shown(Math.max(...runs.map((run) => run.seconds)), 2),
        shown(Math.max(...runs.map((run) => run.megabytes))),
      ];
    });
  });
  const header = [
    'scenario',
    'solver',
    'no conflict',
    'median makespan, s',
    'range',
    'to best known',
    'to bound',
  ];
  return markdown([...header, 'points', 'first, s', 'longest run, s', 'peak MB'], rows);
}

/** The default solver against the C++ peer: in the same time, in a fifth of it, and by when it has the peer's result. */
export function raceTable(results) {
  const rows = results.map(({ name, seconds, runsBySolver }) => {
    const medianOf = (solver) => median((runsBySolver[solver] ?? []).map(({ pairs }) => safeMakespan(pairs)));
    const peer = medianOf('c++');
    const beside = (value) => (Number.isFinite(value) ? `${shown(value)} (${gap(value, peer)})` : '-');
    const times = runsBySolver.fast.map((run) => secondsUntil(run, (pairs) => safeMakespan(pairs) <= peer));
    return [
      `${name}, ${seconds} s`,
      shown(peer),
      beside(medianOf('fast')),
      beside(medianOf('fast-fifth')),
      shown(median(times), 2),
    ];
  });
  return markdown(
    ['medians', 'c++', 'fast', 'fast in a fifth of the time', "fast has c++'s result after, s"],
    rows,
  );
}

/** For the small cases, where the whole front counts: how often it is the proved one, or the best of all runs. */
export function frontTable(results) {
  const rows = results.flatMap(({ name, provedFront, runsBySolver }) => {
    const target = provedFront ?? inMinutes(bestOf(Object.values(runsBySolver).flat()));
    return Object.entries(runsBySolver).map(([solver, runs]) => {
      const times = runs.map((run) => secondsUntil(run, (pairs) => inMinutes(pairs) === target));
      const reached = `${times.filter(Number.isFinite).length}/${runs.length}`;
      return [name, solver, `${target}${provedFront ? ' (proved)' : ''}`, reached, shown(median(times), 2)];
    });
  });
  return markdown(
    ['scenario', 'solver', 'best front, as minutes,conflicts', 'reached whole', 'median time to it, s'],
    rows,
  );
}

function bestOf(runs) {
  const pairs = runs.flatMap((run) => run.pairs).sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  return pairs.filter(([seconds], at) => pairs.slice(0, at).every(([other]) => other > seconds));
}

/** Makespan against time for the first seed. The peers tell only their last result. */
export function plot({ name, seconds, bestKnown, bound, runsBySolver }) {
  const level = (label, y) => ({
    name: label,
    kind: 'line',
    dashed: true,
    points: [0, seconds].map((x) => ({ x, y })),
  });
  const series = Object.entries(runsBySolver).map(([solver, [{ history, pairs }]]) => {
    const points = [...(history ?? []), { seconds, pairs }].map((entry) => ({
      x: Math.min(seconds, entry.seconds),
      y: safeMakespan(entry.pairs),
    }));
    return {
      name: solver,
      kind: history ? 'step' : 'scatter',
      points: points.filter(({ y }) => y < Infinity),
    };
  });
  return chartSvg({
    title: `${name}: the shortest schedule with no conflict`,
    x: { label: 'Search time (s)', include: [0] },
    y: { label: 'Makespan', scale: 'clock' },
    series: [
      ...series.filter(({ points }) => points.length > 0),
      ...(bestKnown ? [level('best known', bestKnown)] : []),
      level('lower bound', bound),
    ],
  });
}
