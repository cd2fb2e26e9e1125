// How soon each job can be over, and how long the shift must go on after it, given what waits for what.
import type { Problem } from '../../model/problem/problem';
import { listed as inWords } from '../../model/words';
import { haulsOf, soonestMet, type BoundHaul } from './demand-limits';
import { afterBeginning, driveOf, least, setTails, setTimes, type Drive } from './drives';
import type { MakespanLimit } from './limit';

/** The least time from a demand's first arrival to its last departure. */
export type SpanOf = (haul: BoundHaul) => number;

export class WorkTimes {
  readonly listed: Drive[];
  readonly hauls: BoundHaul[];
  // By the id of a job.
  private readonly overs = new Map<string, number>();
  private readonly tails = new Map<string, number>();
  /** Of the jobs that it is after, the one that is over last, where that holds it up. */
  private readonly causes = new Map<string, string>();
  private hasChanged = true;

  constructor(
    private readonly problem: Problem,
    private readonly spanOf: SpanOf,
  ) {
    this.listed = problem.trips.map((trip) => driveOf(problem, problem.taskOf(trip)));
    this.hauls = haulsOf(problem);
    // Each round carries the times at least one job further, and a scenario has no circle.
    for (
      let rounds = this.listed.length + this.hauls.length + problem.activities.length;
      this.hasChanged && rounds >= 0;
      rounds--
    ) {
      this.hasChanged = false;
      this.goForward();
      this.goBack();
    }
  }

  /** One for each job that waits for another, and for each activity that counts in the makespan. */
  limits(): MakespanLimit[] {
    const ends = [
      ...this.listed.map(({ task, end }) => ({ id: task.trip.id, seconds: end })),
      ...this.hauls.map(({ demand: { id }, choices }) => ({
        id,
        seconds: this.overs.get(id)! + least(choices, ({ end, over }) => end - over),
      })),
    ].filter(({ id }) => this.causes.has(id));
    for (const { id, startSeconds } of this.problem.activities)
      if (startSeconds === undefined) ends.push({ id, seconds: this.overs.get(id)! });
    return ends.map(({ id, seconds }) => {
      const chain = [id];
      while (this.causes.has(chain[0]) && chain.length <= this.causes.size)
        chain.unshift(this.causes.get(chain[0])!);
      return {
        seconds,
        reason: chain.length > 1 ? `${inWords(chain)}, one after another` : `activity ${id}`,
      };
    });
  }

  private goForward(): void {
    const { problem } = this;
    const { fixedDepartureOrder, minDepartureGapSeconds } = problem.rules;
    const free = new Map<string, number>();
    const lastStarts = new Map<string, number>();
    for (const drive of this.listed) {
      const { id, vehicle, from, after } = drive.task.trip;
      const turnSeconds = fixedDepartureOrder
        ? (lastStarts.get(from) ?? -Infinity) + problem.onStep(minDepartureGapSeconds)
        : 0;
      const clearSeconds = this.clearanceOf(after);
      setTimes(problem, drive, Math.max(free.get(vehicle) ?? 0, turnSeconds), clearSeconds);
      free.set(vehicle, drive.end + drive.turnaround);
      lastStarts.set(from, drive.start);
      this.noteOver(id, drive.over, after, drive.arrivals[0] ?? drive.start);
    }
    for (const haul of this.hauls) {
      const { id, after } = haul.demand;
      for (const drive of haul.choices)
        setTimes(problem, drive, free.get(drive.task.vehicle.id) ?? 0, this.clearanceOf(after));
      const beginSeconds = least(haul.choices, ({ arrivals }) => arrivals[0]);
      this.noteOver(
        id,
        Math.max(beginSeconds + this.spanOf(haul), soonestMet(haul, 'over')),
        after,
        beginSeconds,
      );
    }
    for (const { id, after, startSeconds, earliestStartSeconds = 0, durationSeconds } of problem.activities) {
      const beginSeconds =
        startSeconds ?? problem.onStep(Math.max(earliestStartSeconds, this.clearanceOf(after)));
      this.noteOver(id, beginSeconds + durationSeconds, after, beginSeconds);
    }
  }

  private goBack(): void {
    const { problem, tails } = this;
    const { fixedDepartureOrder, minDepartureGapSeconds } = problem.rules;
    const noteTail = (seconds: number, after: string[] = []): void =>
      after.forEach((id) => this.raise(tails, id, seconds));
    for (const { id, after, startSeconds, durationSeconds } of problem.activities)
      if (startSeconds === undefined) noteTail(durationSeconds + (tails.get(id) ?? 0), after);
    for (const haul of this.hauls) {
      for (const drive of haul.choices) setTails(drive, 0, tails.get(haul.demand.id) ?? 0);
      noteTail(this.spanOf(haul) + least(haul.choices, (drive) => drive.tails[1]), haul.demand.after);
    }
    const nextOfVehicle = new Map<string, Drive>();
    const nextFromNode = new Map<string, Drive>();
    for (const drive of this.listed.toReversed()) {
      const { id, vehicle, from, after } = drive.task.trip;
      const [own, follower] = [nextOfVehicle.get(vehicle), nextFromNode.get(from)];
      setTails(drive, own ? drive.turnaround + own.tails[0] : 0, tails.get(id) ?? 0);
      if (follower && fixedDepartureOrder)
        drive.tails[0] = Math.max(drive.tails[0], problem.onStep(minDepartureGapSeconds) + follower.tails[0]);
      nextOfVehicle.set(vehicle, drive);
      nextFromNode.set(from, drive);
      noteTail(afterBeginning(drive), after);
    }
  }

  private clearanceOf(after: string[] = []): number {
    return after.reduce((latest, id) => Math.max(latest, this.overs.get(id) ?? 0), 0);
  }

  private noteOver(id: string, seconds: number, after: string[] = [], beginSeconds: number): void {
    this.raise(this.overs, id, seconds);
    const cause = after.find((other) => this.problem.onStep(this.overs.get(other) ?? 0) >= beginSeconds);
    if (cause === undefined) this.causes.delete(id);
    else this.causes.set(id, cause);
  }

  private raise(times: Map<string, number>, id: string, seconds: number): void {
    if (seconds <= (times.get(id) ?? -1)) return;
    times.set(id, seconds);
    this.hasChanged = true;
  }
}
