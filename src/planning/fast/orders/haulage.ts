// Adds and drops the trips that are made for demands, as part of a change that can be undone.
import type { Editor } from './editor';
import type { Haul, Job } from './jobs';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';

export class Haulage {
  /** Trips that no vehicle drives. Making them ahead keeps a move from adding events that outlast its undoing. */
  private readonly spare: PlannedTrip[];
  private readonly solution: Solution;

  constructor(private readonly editor: Editor) {
    this.solution = editor.solution;
    const driven = new Set(this.solution.chains.flat());
    this.spare = this.solution.trips.filter((trip) => !driven.has(trip));
  }

  get hasSpare(): boolean {
    return this.spare.length > 0;
  }

  /** Not within a change. */
  stockUp(count: number, like: Job): void {
    while (this.spare.length < count) this.spare.push(this.solution.addTrip(like));
    this.solution.timing.retime();
  }

  trips(): PlannedTrip[] {
    return this.solution.chains.flat().filter(({ job }) => job.haul !== undefined);
  }

  /** The job that a vehicle would have at a rank in its chain. */
  jobAt(haul: Haul, vehicle: number, rank = this.solution.chains[vehicle].length): Job | undefined {
    const { agenda, chains } = this.solution;
    return agenda.jobFor(haul, vehicle, rank > 0 ? chains[vehicle][rank - 1].job : undefined);
  }

  /** Gives the rank that the trip had. */
  remove(trip: PlannedTrip): number {
    const { editor, solution } = this;
    const { job } = trip;
    if (!solution.isOut(trip)) editor.takeOut(trip);
    const rank = solution.unassign(trip);
    this.spare.push(trip);
    editor.onUndo(() => solution.assign(this.spare.pop()!, job, rank));
    return rank;
  }

  add(job: Job, rank = this.solution.chains[job.vehicle].length): PlannedTrip {
    const { editor, solution } = this;
    const trip = this.spare.pop()!;
    solution.assign(trip, job, rank);
    editor.onUndo(() => {
      solution.unassign(trip);
      this.spare.push(trip);
    });
    return trip;
  }

  /** Takes out each trip that no longer starts where the one before it ends, and mends that. False where it can't be. */
  mendOrigins(): boolean {
    return this.solution.chains.every((chain, vehicle) =>
      chain.every((trip, rank) => {
        const { haul, from } = trip.job;
        const job = haul && this.jobAt(haul, vehicle, rank);
        if (job && job.from !== from) this.add(job, this.remove(trip));
        return !haul || job !== undefined;
      }),
    );
  }
}

export function loadOf({ haul, vehicle }: Job): number {
  return haul!.loads[vehicle];
}
