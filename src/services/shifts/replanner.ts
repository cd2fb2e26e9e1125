import type { Logger } from 'pino';
import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Schedule } from '../../model/schedule';
import type { ReplanThreads } from '../../threads/replan-threads';

/** Short, as the vehicles drive on meanwhile, and a result that no longer fits is lost. */
export const SEARCH_SECONDS = 0.5;

/** Looks for a better order in a worker thread, one search at a time, whenever the dispatcher wants one. */
export class Replanner {
  private isSearching = false;
  private isStopped = false;
  private searches = 0;

  constructor(
    private readonly threads: ReplanThreads,
    private readonly log: Logger,
    private readonly dispatcher: Dispatcher,
    private readonly offer: (schedule: Schedule) => void,
  ) {
    threads.prepare();
  }

  startIfWanted(): void {
    const effort = this.isSearching ? 0 : this.dispatcher.replanEffort();
    if (effort === 0) return;
    this.isSearching = true;
    this.threads
      .search({
        request: this.dispatcher.replanRequest(),
        timeLimitSeconds: SEARCH_SECONDS * effort,
        seed: ++this.searches,
      })
      .then((result) => result && this.offer(result))
      .catch((error: unknown) => {
        if (!this.isStopped)
          this.log.error({ err: error }, 'A search for a better order failed; the current order stands');
      })
      .finally(() => (this.isSearching = false));
  }

  stop(): void {
    this.isStopped = true;
  }
}
