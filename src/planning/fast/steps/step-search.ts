import type { Network } from '../../../model/network';
import type { Random } from '../../../model/random';
import type { Scenario } from '../../../model/scenario';
import type { Schedule, TimeObjective } from '../../../model/schedule';
import { anneal, tighten } from './anneal';
import { Archive, snapshotOf } from './archive';
import type { Goal } from './goal';
import { jobsOf, type PlannedTrip } from './jobs';
import { toScheduledTrip } from './journey';
import { Mover } from './mover';
import { PROHIBITIVE, troublePrices } from './prices';
import { NEVER, Roads } from './roads';
import { sweep } from './sweep';
import { Timetable } from './timetable';

const DETOUR_PRICE = 0.01;
const DURATION_COST = 0.01;
const MOVES = 1000;
const TEMPERATURE = 0.15;
const NOISE = 0.01;

export class StepSearch {
  readonly archive: Archive;
  readonly timetable: Timetable;
  readonly mover: Mover;
  private readonly program: Generator<void>;

  constructor(
    scenario: Scenario,
    network: Network,
    trips: PlannedTrip[],
    readonly random: Random,
    readonly objective: TimeObjective,
    readonly least: number,
  ) {
    const roads = new Roads(network, scenario.rules);
    this.timetable = new Timetable(roads, jobsOf(scenario, roads, trips));
    this.mover = new Mover(this.timetable, random);
    this.archive = new Archive(roads.horizon);
    this.program = this.run();
  }

  step(): boolean {
    return !this.program.next().done;
  }

  news(): Schedule[] {
    const { roads, jobs } = this.timetable;
    return this.archive.all
      .filter(({ isNew }) => isNew)
      .map((entry) => {
        entry.isNew = false;
        return { trips: jobs.map((job) => toScheduledTrip(roads, job, entry.journeys[job.index])) };
      });
  }

  private *run(): Generator<void> {
    const { timetable, mover, archive, random } = this;
    for (const price of [PROHIBITIVE, 0.1]) {
      timetable.load([]);
      const prices = {
        trouble: troublePrices(price, 10 * PROHIBITIVE),
        delay: 1,
        detour: 0.5,
        stop: 0.01,
        noise: 0,
      };
      yield* sweep(
        mover,
        { deadline: NEVER, prices, costOf: (_, { end }) => end },
        { urgency: 0, pace: 0, effort: 0 },
      );
      archive.add(snapshotOf(timetable, this.objective));
    }
    for (;;) {
      const { all } = archive;
      const least = this.least / timetable.roads.rules.timeStepSeconds;
      const top = all[0].makespan - 1;
      if (top < least) return;
      const deadline = random.chance(0.3) ? top : random.between(least, top);
      const above = all.findLast(({ makespan }) => makespan > deadline)!;
      const below = all.find(({ makespan }) => makespan <= deadline);
      timetable.load((below && random.chance(0.5) ? below : above).journeys);
      const prices = {
        trouble: troublePrices(1, 3),
        delay: 0,
        detour: DETOUR_PRICE,
        stop: 0.001,
        noise: NOISE,
      };
      const goal: Goal = {
        deadline,
        prices,
        costOf: (job, { start, end }) => DURATION_COST * (end - start - job.leastDuration),
      };
      if (!(yield* tighten(mover, goal))) continue;
      yield* anneal(mover, goal, MOVES, TEMPERATURE);
      archive.add(snapshotOf(timetable, this.objective));
      yield;
    }
  }
}
