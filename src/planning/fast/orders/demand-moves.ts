// Moves that change which vehicle makes which trip for a demand.
import type { Random } from '../../../model/random';
import { meetsDemand } from '../../../model/trips';
import { loadOf } from './haulage';
import { leastSeconds, type Haul, type Job } from './jobs';
import type { Moves } from './moves';
import type { PlannedTrip } from './planned-trip';

const SWAP_SHARE = 0.7;
const LEND_SHARE = 0.3;
/** The most trips that one move can add, as where small vehicles take over a large one's load. */
const SPARE_TRIPS = 4;

/** The trips that a move has added, and the hauls that it has changed. */
interface Change {
  made: PlannedTrip[];
  hauls: Haul[];
}

export class DemandMoves {
  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
  ) {}

  /** Tries a change around a trip that is made for a haul. Gives whether it was kept. */
  change(trip: PlannedTrip, toleranceSeconds: number): boolean {
    const { editor, finishes, solution, haulage } = this.moves;
    const { isTimed } = solution.agenda;
    haulage.stockUp(SPARE_TRIPS, trip.job);
    const limit = finishes.cost() + toleranceSeconds;
    editor.begin();
    const change =
      isTimed && this.random.chance(LEND_SHARE)
        ? this.lend(trip)
        : this.random.chance(SWAP_SHARE)
          ? this.swap(trip)
          : this.handOver(trip);
    // A trip before one that it waits for makes a cycle, which timing finds.
    const isSound = change && this.balance(change) && haulage.mendOrigins() && solution.timing.retime();
    if (isSound && finishes.cost() <= limit) {
      const mended = haulage.trips().filter((one) => solution.isOut(one) && !change.made.includes(one));
      return this.moves.putBack(this.random.shuffle([...change.made, ...mended]), limit);
    }
    editor.undo();
    return false;
  }

  /** Swaps demands with a trip of about the same time, or of the same vehicle. */
  private swap(trip: PlannedTrip): Change | undefined {
    const { haulage, solution } = this.moves;
    const { earliest } = solution.graph;
    const reachSeconds = 1.5 * leastSeconds(trip.job) * this.random.next() ** 2;
    const others = haulage
      .trips()
      .filter(
        ({ job, start }) =>
          job.haul !== trip.job.haul && Math.abs(earliest[start] - earliest[trip.start]) <= reachSeconds,
      );
    if (others.length === 0) return undefined;
    const pair = [trip, this.random.pick(others)];
    const hauls = pair.map(({ job }) => job.haul!);
    const jobs = pair.map((one, at) =>
      haulage.jobAt(hauls[1 - at], one.job.vehicle, solution.chains[one.job.vehicle].indexOf(one)),
    );
    if (!jobs[0] || !jobs[1]) return undefined;
    return { hauls, made: pair.map((one, at) => haulage.add(jobs[at]!, haulage.remove(one))) };
  }

  /** Gives the demand of a vehicle's last trip to others, the sooner free the likelier. */
  private handOver({ job }: PlannedTrip): Change {
    const last = this.moves.solution.chains[job.vehicle].at(-1)!;
    const hauls = [last.job.haul!];
    this.moves.haulage.remove(last);
    return { hauls, made: [] };
  }

  /** Gives a trip to any vehicle, at about the same time of its day: one that waits for a blast has time to spare. */
  private lend(trip: PlannedTrip): Change | undefined {
    const { haulage, solution } = this.moves;
    const { earliest } = solution.graph;
    const haul = trip.job.haul!;
    const vehicle = this.random.pick([...haul.loads.keys()].filter((one) => haul.loads[one] > 0));
    const seconds = earliest[trip.start] + leastSeconds(trip.job) * (this.random.next() - 0.7);
    haulage.remove(trip);
    const rank =
      solution.chains[vehicle].findLastIndex(({ job, start }) => !job.haul || earliest[start] < seconds) + 1;
    const job = haulage.jobAt(haul, vehicle, rank);
    return job && { hauls: [haul], made: [haulage.add(job, rank)] };
  }

  /** Adds trips until each demand is met, and drops those that it no longer needs. False where that can't be done. */
  private balance({ hauls, made }: Change): boolean {
    const { solution, haulage } = this.moves;
    for (const haul of hauls) {
      const own = (): PlannedTrip[] => haulage.trips().filter(({ job }) => job.haul === haul);
      let carried = own().reduce((sum, { job }) => sum + loadOf(job), 0);
      while (!meetsDemand(haul.demand, carried)) {
        const job = haulage.hasSpare ? this.soonFree(haul) : undefined;
        if (!job) return false;
        made.push(haulage.add(job));
        carried += loadOf(job);
      }
      const finishOf = ({ job }: PlannedTrip): number => solution.finishSeconds(job.vehicle);
      for (const trip of own().sort((a, b) => finishOf(b) - finishOf(a))) {
        if (made.includes(trip) || !meetsDemand(haul.demand, carried - loadOf(trip.job))) continue;
        carried -= loadOf(trip.job);
        haulage.remove(trip);
      }
    }
    return true;
  }

  private soonFree(haul: Haul): Job | undefined {
    const { solution, haulage } = this.moves;
    if (!solution.timing.retime()) return undefined;
    const jobs = haul.loads.flatMap((_, vehicle) => haulage.jobAt(haul, vehicle) ?? []);
    const ends = jobs.map(
      (job) =>
        (solution.finishSeconds(job.vehicle) || solution.freeSeconds(job.vehicle)) +
        leastSeconds(job) * (1 + this.random.next()),
    );
    return jobs[ends.indexOf(Math.min(...ends))];
  }
}
