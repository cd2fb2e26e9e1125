// Finds the best places for bays, or stretches to widen, by many short searches. One short search is about 1% from the
// next, which is as much as a bay may save, so places are judged by their means, and those that do well are tried again.
// A search that starts from the plan for the site as it is would not do: it seldom finds its way out of that plan's order.
import { mean } from '../simulation/statistics';
import type { PlaceSearch, PlanFigures, RoadWorkProspect } from './steps';

export const FINALISTS = 3;
/** Of a full search. */
export const HEAT_SHARE = 0.22;
/** For each round: the share of the shortlist that is still in, and how many searches each has had by its end. */
const ROUNDS = [
  { kept: 1, searches: 1 },
  { kept: 1 / 2, searches: 2 },
  { kept: 5 / 16, searches: 4 },
];
const SHORTEST_LIST = 4;
/** What the last of the shortlist must win by over the first, after one search each. It fades with more of them. */
const HANDICAP_SHARE = 0.01;

/** The figures of so many short searches with these works, or nothing while some are to come. */
export type Heats = (
  name: string,
  entry: RoadWorkProspect[],
  searches: number,
) => (PlanFigures | undefined)[] | undefined;

/** Several works are placed one after another, and share the time. */
function listLength({ count }: PlaceSearch, shortlist: number): number {
  return Math.max(SHORTEST_LIST, Math.ceil(shortlist / Math.sqrt(count)));
}

function roundsFor(entries: number, winners: number): { entries: number; searches: number }[] {
  const rounds = ROUNDS.map(({ kept, searches }) => ({ entries: Math.ceil(kept * entries), searches }));
  return rounds.filter((round) => round.entries > winners);
}

/** How many full searches a race comes to, at most. */
export function raceShares(search: PlaceSearch, shortlist: number): number {
  const heatsOf = (winners: number): number =>
    roundsFor(listLength(search, shortlist), winners).reduce(
      (sum, { entries, searches }, at, rounds) =>
        sum + entries * (searches - (rounds[at - 1]?.searches ?? 0)),
      0,
    );
  return HEAT_SHARE * ((search.count - 1) * heatsOf(1) + heatsOf(FINALISTS));
}

/** The best few sets of works, or nothing while searches are to come. The prospects come most promising first. */
export function race(
  search: PlaceSearch,
  prospects: readonly RoadWorkProspect[],
  shortlist: number,
  heats: Heats,
): RoadWorkProspect[][] | undefined {
  let leaders: RoadWorkProspect[][] = [[]];
  for (let stage = 1; stage <= search.count && leaders.length > 0; stage++) {
    const [chosen] = leaders;
    const winners = stage === search.count ? FINALISTS : 1;
    const open = prospects.filter((one) => !chosen.includes(one)).slice(0, listLength(search, shortlist));
    let field = open.map((prospect, rank) => ({ entry: [...chosen, prospect], rank, seconds: 0 }));
    for (const { entries, searches } of roundsFor(open.length, winners)) {
      field = field.slice(0, entries);
      const results = field.map(({ entry, rank }) => heats(`${stage}/${rank}`, entry, searches));
      if (results.includes(undefined)) return undefined;
      field = field
        .map((runner, at) => ({ ...runner, seconds: scoreOf(results[at]!, runner.rank / open.length) }))
        .sort((a, b) => a.seconds - b.seconds || a.rank - b.rank);
    }
    leaders = field.slice(0, winners).map(({ entry }) => entry);
  }
  return leaders;
}

function scoreOf(results: (PlanFigures | undefined)[], rankShare: number): number {
  const seconds = results.flatMap((plan) => (plan ? [plan.makespanSeconds + plan.lateSeconds] : []));
  if (seconds.length === 0) return Number.MAX_VALUE;
  return mean(seconds) * (1 + (HANDICAP_SHARE * rankShare) / seconds.length);
}
