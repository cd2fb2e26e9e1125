// Seeded calls of the library. Each gives the same answer on every machine, until the code means something else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}.json`, import.meta.url), 'utf8'));
export const scenarioOf = (adit, name) => adit.readScenario(read(`examples/${name}`));
const scheduleOf = (adit, name) => adit.readSchedule(read(`test/fixtures/check-cases/${name}.schedule`));

const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

// Only what a schedule says is hashed, so that a new field beside it changes no record.
const visitsOf = (trips) =>
  trips.map(({ id, visits }) => [id, visits.map(({ node, arrive, depart }) => [node, arrive, depart])]);

const summary = ({ makespanSeconds, conflicts }) => `${makespanSeconds} s/${conflicts.total}`;

const plan = (name, options) => async (adit) => {
  const { front, lowerBoundSeconds } = await adit.plan(scenarioOf(adit, name), { seed: 1, ...options });
  const hash = digest(front.map(({ trips }) => visitsOf(trips)));
  return `${front.map(summary).join(', ')}; bound ${lowerBoundSeconds} s; ${hash}`;
};

const check = (name) => (adit) => {
  const result = adit.checkSchedule(scenarioOf(adit, name), scheduleOf(adit, name));
  return `${summary(result)}; ${digest([result.violations, result.conflictList, result.entropy])}`;
};

const simulate = (name, policy) => (adit) => {
  const options = { policy, seed: 1, disturbances: read(`examples/${name}.disturbances`) };
  const result = adit.simulate(scenarioOf(adit, name), scheduleOf(adit, name), options);
  return `${summary(result)}; ${digest(visitsOf(result.trips))}`;
};

export const CASES = {
  'plan xie-2026': plan('xie-2026', { iterations: 5000 }),
  'plan decline': plan('decline', { iterations: 2000 }),
  'plan twin-bore': plan('twin-bore', { iterations: 1000 }),
  'plan twin-bore-demands': plan('twin-bore-demands', { iterations: 1000 }),
  'plan district': plan('district', { iterations: 100 }),
  'paper xie-2026': plan('xie-2026', { solver: 'paper', paper: { generations: 20 } }),
  'paper decline': plan('decline', { solver: 'paper', paper: { generations: 2 } }),
  'check xie-2026': check('xie-2026'),
  'check decline': check('decline'),
  'check twin-bore': check('twin-bore'),
  'simulate decline timetable': simulate('decline', 'timetable'),
  'simulate decline keep-order': simulate('decline', 'keep-order'),
  'simulate decline repair': simulate('decline', 'repair'),
  'simulate twin-bore timetable': simulate('twin-bore', 'timetable'),
  'simulate twin-bore keep-order': simulate('twin-bore', 'keep-order'),
};
