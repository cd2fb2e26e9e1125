// What the benchmarks of studies share.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { load } from '../dispatch/support.mjs';

export const adit = load('src/index');

export const examplePath = (name) => join(import.meta.dirname, '../../examples', `${name}.json`);
export const example = (name) => adit.readScenario(readFileSync(examplePath(name), 'utf8'));

/** The flags of a benchmark, by their defaults. A number stays a number. */
export function flagsOf(defaults) {
  const options = Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }]));
  const given = Object.entries(parseArgs({ options }).values).map(([name, text]) => [
    name,
    typeof defaults[name] === 'string' ? text : Number(text),
  ]);
  return { ...defaults, ...Object.fromEntries(given) };
}

/** Five sizes around today's, of the kind of the first vehicle. */
export function fiveSizes({ vehicles }) {
  const { kind } = vehicles[0];
  const min = Math.max(1, vehicles.filter((vehicle) => vehicle.kind === kind).length - 2);
  return { kind, min, max: min + 4 };
}

export function checkOptions({ options, omitted }) {
  if (omitted.length > 0) throw new Error(`No answer for ${omitted[0].label}. ${omitted[0].reason}`);
  for (const { label, scenario, plan } of options) {
    const { violations, conflicts } = adit.checkSchedule(adit.readScenario(JSON.stringify(scenario)), plan);
    if (violations.length + conflicts.total > 0) throw new Error(`The plan for ${label} is not sound.`);
  }
}
