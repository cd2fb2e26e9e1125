import type { Candidate } from './ranking';

export interface StallRule {
  stallGenerations: number;
  /** A share of each mean. 0 never stalls. */
  stallThreshold: number;
}

/** Watches the mean objectives of the first rank for a run of generations in which they hardly change. */
export class StallWatch {
  private lastMeans?: number[];
  private quietGenerations = 0;

  constructor(private readonly rule: StallRule) {}

  /** Takes one generation's first rank, and says whether the search has stalled. */
  observe(firstRank: readonly Candidate[]): boolean {
    // The violation counts too: a search that is still nearing its constraints has not stalled.
    const rows = firstRank.map(({ objectives, violation }) => [...objectives, violation]);
    const means = rows[0].map((_, at) => rows.reduce((sum, row) => sum + row[at], 0) / rows.length);
    const isQuiet = this.lastMeans?.every(
      (last, at) => relativeChange(last, means[at]) < this.rule.stallThreshold,
    );
    this.lastMeans = means;
    this.quietGenerations = isQuiet ? this.quietGenerations + 1 : 0;
    return this.quietGenerations >= this.rule.stallGenerations;
  }
}

function relativeChange(before: number, after: number): number {
  return before === after ? 0 : Math.abs((after - before) / before);
}
