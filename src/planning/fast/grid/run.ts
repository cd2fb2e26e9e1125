import { timedRouteOf, type TimedRoute } from '../steps/timed-route';
import type { GridLeg, LinkChoice } from './links';

/** A route that never waits. */
export interface GridRun {
  choices: LinkChoice[];
  start: number;
  end: number;
}

export function toTimedRoute({ choices, start }: GridRun): TimedRoute {
  const times: number[] = [];
  let entry = start;
  for (const { link } of choices) {
    for (const time of link.times) times.push(entry + time);
    entry += link.duration;
  }
  return timedRouteOf(
    choices.flatMap(({ link }) => link.arcs),
    times,
  );
}

/** Nothing where the route waits. */
export function toRun({ arcs, start, end }: TimedRoute, legs: readonly GridLeg[]): GridRun | undefined {
  const choices: LinkChoice[] = [];
  let [at, time] = [0, start];
  for (const leg of legs) {
    for (let node = leg.from; node !== leg.target;) {
      const choice = leg.choices[node].find(({ link }) => link.arcs[0] === arcs[at]);
      if (!choice) return undefined;
      choices.push(choice);
      at += choice.link.arcs.length;
      time += choice.duration;
      node = choice.to;
    }
  }
  return time === end ? { choices, start, end } : undefined;
}
