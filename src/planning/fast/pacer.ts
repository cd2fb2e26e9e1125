import type { Schedule } from '../../model/schedule';
import type { FrontPoint } from '../plan';
import type { Searcher } from '../searcher';

/** A search that goes by short moves. */
export interface Engine {
  /** `progress` runs from 0 to 1 over the engine's part of the run. False where nothing is left to gain. */
  step(progress: number): boolean;
  /** The schedules that are better than those it last gave. */
  news(): Schedule[];
  adopt(point: FrontPoint): void;
}

const LEAST_EXCHANGES_IN_A_COUNTED_RUN = 20;
const FIRST_PAUSE_MOVES = 200;
const LEAST_SECONDS_BETWEEN_EXCHANGES = 0.05;
// Judging and sending a schedule takes about 3 µs a visit, so this keeps it to a twentieth of the time.
const SECONDS_BETWEEN_EXCHANGES_A_VISIT = 60e-6;

/** Runs engines within a searcher's budget, and now and then lets them trade schedules with the front. */
export class Pacer {
  private dueMoves = 0;
  private dueSeconds = 0;
  /** In the schedule that was last offered. */
  private visits = 0;

  constructor(private readonly searcher: Searcher) {}

  /** Runs work whose moves are not counted, so that even the smallest budget of moves gives a schedule. */
  prepare(work: Iterator<unknown>): void {
    while (this.searcher.progress() < 1 && !work.next().done);
  }

  /** Runs an engine from now until a share of the whole budget is used. */
  run(engine: Engine, until: number): void {
    const since = this.searcher.progress();
    for (let used = since; used < until; used = this.searcher.spend()) {
      if (!engine.step((used - since) / (until - since))) break;
      if (this.isDue()) this.exchange(engine);
    }
  }

  offer(engine: Pick<Engine, 'news'>): void {
    const { searcher } = this;
    const begunSeconds = searcher.host.elapsedSeconds();
    const news = engine.news();
    for (const schedule of news) searcher.offer(schedule);
    const nowSeconds = searcher.host.elapsedSeconds();
    if (news.length > 0) {
      searcher.reserveSeconds = (nowSeconds - begunSeconds) / news.length;
      this.visits = news[0].trips.reduce((sum, { visits }) => sum + visits.length, 0);
    }
    // Towards the end they come closer together, so that little is left to hand over at the last.
    const leftSeconds = searcher.job.settings.timeLimitSeconds - nowSeconds;
    const pauseSeconds = Math.min(this.visits * SECONDS_BETWEEN_EXCHANGES_A_VISIT, leftSeconds / 2);
    this.dueSeconds = nowSeconds + Math.max(LEAST_SECONDS_BETWEEN_EXCHANGES, pauseSeconds);
  }

  private isDue(): boolean {
    const { job, host, moves } = this.searcher;
    return job.settings.iterations === undefined
      ? host.elapsedSeconds() >= this.dueSeconds
      : moves >= this.dueMoves;
  }

  private exchange(engine: Engine): void {
    const { job, moves } = this.searcher;
    // Gains come fastest at first, however long the run.
    const longestPause = (job.settings.iterations ?? 0) / LEAST_EXCHANGES_IN_A_COUNTED_RUN;
    this.dueMoves = moves + Math.min(longestPause, Math.max(FIRST_PAUSE_MOVES, moves / 4));
    this.offer(engine);
    for (const point of this.searcher.receive()) engine.adopt(point);
  }
}
