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

const EXCHANGES_IN_A_COUNTED_RUN = 20;
const LEAST_SECONDS_BETWEEN_EXCHANGES = 0.05;
// Judging and sending a large schedule is slow, so it is done seldom enough to take about this share of the time.
const EXCHANGE_SHARE = 0.04;

/** Runs engines within a searcher's budget, and now and then lets them trade schedules with the front. */
export class Pacer {
  private dueMoves = 0;
  private dueSeconds = 0;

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
    const tookSeconds = nowSeconds - begunSeconds;
    if (news.length > 0) searcher.reserveSeconds = tookSeconds / news.length;
    this.dueSeconds = nowSeconds + Math.max(LEAST_SECONDS_BETWEEN_EXCHANGES, tookSeconds / EXCHANGE_SHARE);
  }

  private isDue(): boolean {
    const { job, host, moves } = this.searcher;
    return job.settings.iterations === undefined
      ? host.elapsedSeconds() >= this.dueSeconds
      : moves >= this.dueMoves;
  }

  private exchange(engine: Engine): void {
    const { job, moves } = this.searcher;
    this.dueMoves = moves + (job.settings.iterations ?? 0) / EXCHANGES_IN_A_COUNTED_RUN;
    this.offer(engine);
    for (const point of this.searcher.receive()) engine.adopt(point);
  }
}
