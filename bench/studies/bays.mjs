// The search for the next bay, against giving every candidate place all that a finalist gets. Searches are counted in
// moves, so the figures are the same on every machine.
import { load, report } from '../dispatch/support.mjs';
import { adit, checkOptions, example, flagsOf } from './support.mjs';

const { changedScenario, labelOf } = load('src/studies/change');
const { STUDY_LIMITS } = load('src/studies/options');

const {
  scenario: name,
  places,
  ...settings
} = flagsOf({
  scenario: 'decline',
  iterations: 16_000,
  shifts: 20,
  seed: 1,
  threads: undefined,
  places: Infinity,
});
const scenario = example(name);

const search = await adit.study(scenario, { ...settings, bays: 1 });
checkOptions(search);
const [base, ...finalists] = search.options;

// A finalist has had the same searches and shifts already.
const copies = load('src/studies/prospects')
  .placesForBays(load('src/model/problem/problem').compile(scenario), base.plan, 2)
  .map((work) => ({ type: 'works', works: [work] }))
  .map((change) => ({ label: labelOf(scenario, change), scenario: changedScenario({ scenario }, change) }))
  .filter(({ label }) => !finalists.some((finalist) => finalist.label === label))
  .slice(0, places);
const all = [...finalists];
while (copies.length > 0) {
  const tried = await adit.study(scenario, { ...settings, copies: copies.splice(0, STUDY_LIMITS.entries) });
  checkOptions(tried);
  all.push(...tried.options.slice(1));
}

const bestSeconds = Math.min(...all.map(({ driven }) => driven.medianSeconds));
const rows = [base, ...all]
  .sort((a, b) => a.driven.medianSeconds - b.driven.medianSeconds)
  .map((option) => [
    option.label,
    option === finalists[0] ? 'chosen' : finalists.includes(option) ? 'finalist' : '',
    `${option.plan.makespanSeconds} s`,
    `${option.driven.medianSeconds} s`,
    `${(100 * (option.driven.medianSeconds / bestSeconds - 1)).toFixed(2)}%`,
  ]);
report('studies-bays', ['place', 'in the search', 'planned', 'median', 'from the best'], rows);
