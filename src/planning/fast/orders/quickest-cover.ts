import type { Demand } from '../../../model/scenario';
import { meetsDemand } from '../../../model/trips';
import { loadOf } from './haulage';
import { leastSeconds, type Job } from './jobs';

/** How many trips by other than the most efficient vehicles are tried, to finish off a demand. */
const MOST_ODD_TRIPS = 3;

/** Trips that meet a demand in little time altogether. Vehicles that are alike take turns. */
export function quickestCover(demand: Demand, carriers: Job[]): Job[] {
  const areAlike = (a: Job, b: Job): boolean =>
    loadOf(a) === loadOf(b) && leastSeconds(a) === leastSeconds(b);
  const kinds = carriers
    .filter((job, at) => carriers.findIndex((other) => areAlike(job, other)) === at)
    .sort((a, b) => leastSeconds(a) / loadOf(a) - leastSeconds(b) / loadOf(b));
  if (kinds.length === 0) return [];
  const [efficient, ...others] = kinds;

  let best = { seconds: Infinity, odd: [] as Job[], efficientCount: 0 };
  const tryWith = (odd: Job[], firstKind: number): void => {
    const carried = odd.reduce((sum, job) => sum + loadOf(job), 0);
    let efficientCount = Math.max(0, Math.floor((demand.quantity - carried) / loadOf(efficient)));
    if (!meetsDemand(demand, carried + efficientCount * loadOf(efficient))) efficientCount++;
    const seconds = odd.reduce(
      (sum, job) => sum + leastSeconds(job),
      efficientCount * leastSeconds(efficient),
    );
    if (seconds < best.seconds) best = { seconds, odd, efficientCount };
    if (efficientCount === 0 || odd.length === MOST_ODD_TRIPS) return;
    for (let kind = firstKind; kind < others.length; kind++) tryWith([...odd, others[kind]], kind);
  };
  tryWith([], 0);

  return [...new Array<Job>(best.efficientCount).fill(efficient), ...best.odd].map((kind, turn) => {
    const alike = carriers.filter((job) => areAlike(job, kind));
    return alike[turn % alike.length];
  });
}
