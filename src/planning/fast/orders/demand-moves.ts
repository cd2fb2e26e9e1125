// Moves that change which vehicle makes which trip for a demand.
import { indexById } from '../../../model/collections';
import type { Random } from '../../../model/random';
import type { Demand } from '../../../model/scenario';
import { meetsDemand } from '../../../model/trips';
import { leastSeconds, type Job } from './jobs';
import type { Moves } from './moves';
import type { ShiftProblem } from './shift-problem';
import type { PlannedTrip } from './solution';

const SWAP_SHARE = 0.7;
/** The most trips that one move can add, as where small vehicles take over a large one's load. */
const SPARE_TRIPS = 4;

export class DemandMoves {
  private readonly demands: Map<string, Demand>;
  /** By demand, the job of each vehicle that can serve it. */
  private readonly carriers = new Map<string, Job[]>();
  /** Trips that no vehicle drives. Making them ahead keeps a move from adding events that outlast its undoing. */
  private readonly spare: PlannedTrip[] = [];

  constructor(
    private readonly problem: ShiftProblem,
    private readonly moves: Moves,
    private readonly random: Random,
  ) {
    this.demands = indexById(problem.scenario.demands);
    for (const demand of this.demands.values()) this.carriers.set(demand.id, problem.carriersOf(demand));
  }

  /** Tries a change around a trip that is made for a demand. Gives whether it was kept. */
  change(trip: PlannedTrip, toleranceSeconds: number): boolean {
    const { editor, finishes, solution } = this.moves;
    while (this.spare.length < SPARE_TRIPS) this.spare.push(solution.addTrip(trip.job));
    solution.timing.retime();
    const limit = finishes.softMakespan() + toleranceSeconds;
    editor.begin();
    const demands = new Set<string>();
    const made = this.random.chance(SWAP_SHARE) ? this.swap(trip, demands) : this.handOver(trip, demands);
    const kept = made && this.balance([...demands], made);
    if (kept) solution.timing.retime();
    if (kept && finishes.softMakespan() <= limit) return this.moves.putBack(this.random.shuffle(kept), limit);
    editor.undo();
    return false;
  }

  /** Swaps demands with a trip of about the same time, or of the same vehicle. */
  private swap(trip: PlannedTrip, demands: Set<string>): PlannedTrip[] | undefined {
    const { earliest } = this.moves.solution.graph;
    const reachSeconds = 1.5 * leastSeconds(trip.job) * this.random.next() ** 2;
    const others = this.madeTrips().filter(
      ({ job, start }) =>
        job.demand !== trip.job.demand && Math.abs(earliest[start] - earliest[trip.start]) <= reachSeconds,
    );
    if (others.length === 0) return undefined;
    const other = this.random.pick(others);
    const jobs = [
      this.jobFor(other.job.demand!, trip.job.vehicle),
      this.jobFor(trip.job.demand!, other.job.vehicle),
    ];
    if (!jobs[0] || !jobs[1]) return undefined;
    return [trip, other].map((one, at) => {
      demands.add(one.job.demand!);
      return this.add(jobs[at]!, this.remove(one));
    });
  }

  /** Gives the demand of a vehicle's last trip to others, the sooner free the likelier. */
  private handOver({ job }: PlannedTrip, demands: Set<string>): PlannedTrip[] {
    const last = this.moves.solution.chains[job.vehicle].at(-1)!;
    demands.add(last.job.demand!);
    this.remove(last);
    return [];
  }

  /** Adds trips until each demand is met, and drops those that it no longer needs. Gives the trips to put in. */
  private balance(demands: string[], made: PlannedTrip[]): PlannedTrip[] | undefined {
    const { solution } = this.moves;
    for (const id of demands) {
      const demand = this.demands.get(id)!;
      const own = (): PlannedTrip[] => this.madeTrips().filter(({ job }) => job.demand === id);
      let carried = own().reduce((sum, { job }) => sum + this.loadOf(job), 0);
      while (!meetsDemand(demand, carried)) {
        if (this.spare.length === 0) return undefined;
        const job = this.soonFree(this.carriers.get(id)!);
        made.push(this.add(job, solution.chains[job.vehicle].length));
        carried += this.loadOf(job);
      }
      const finishOf = ({ job }: PlannedTrip): number => solution.finishSeconds(job.vehicle);
      for (const trip of own().sort((a, b) => finishOf(b) - finishOf(a))) {
        if (made.includes(trip) || !meetsDemand(demand, carried - this.loadOf(trip.job))) continue;
        carried -= this.loadOf(trip.job);
        this.remove(trip);
      }
    }
    return made;
  }

  private soonFree(jobs: Job[]): Job {
    const { solution } = this.moves;
    solution.timing.retime();
    const ends = jobs.map(
      (job) => solution.finishSeconds(job.vehicle) + leastSeconds(job) * (1 + this.random.next()),
    );
    return jobs[ends.indexOf(Math.min(...ends))];
  }

  /** Gives the rank that the trip had. */
  private remove(trip: PlannedTrip): number {
    const { editor, solution } = this.moves;
    const { job } = trip;
    editor.takeOut(trip);
    const rank = solution.unassign(trip);
    this.spare.push(trip);
    editor.onUndo(() => solution.assign(this.spare.pop()!, job, rank));
    return rank;
  }

  private add(job: Job, rank: number): PlannedTrip {
    const { editor, solution } = this.moves;
    const trip = this.spare.pop()!;
    solution.assign(trip, job, rank);
    editor.onUndo(() => {
      solution.unassign(trip);
      this.spare.push(trip);
    });
    return trip;
  }

  private madeTrips(): PlannedTrip[] {
    return this.moves.solution.chains.flat().filter(({ job }) => job.demand !== undefined);
  }

  private jobFor(demand: string, vehicle: number): Job | undefined {
    return this.carriers.get(demand)!.find((job) => job.vehicle === vehicle);
  }

  private loadOf(job: Job): number {
    return this.problem.scenario.vehicles[job.vehicle].capacity!;
  }
}
