import { journeyOf, type Journey } from '../steps/journey';
import type { Leg } from './leg';
import type { Choice } from './links';

/** A journey that never waits. */
export interface Run {
  choices: Choice[];
  start: number;
  end: number;
}

export function toJourney({ choices, start }: Run): Journey {
  const times: number[] = [];
  let entry = start;
  for (const { link } of choices) {
    for (const time of link.times) times.push(entry + time);
    entry += link.duration;
  }
  return journeyOf(
    choices.flatMap(({ link }) => link.arcs),
    times,
  );
}

/** Nothing where the journey waits. */
export function toRun({ arcs, start, end }: Journey, legs: readonly Leg[]): Run | undefined {
  const choices: Choice[] = [];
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
