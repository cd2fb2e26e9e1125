import type { TimeObjective } from '../../../model/schedule';
import { thinned } from '../../front';
import { horizonMiss } from '../../judge';
import { faultsOf } from './goals';
import type { TimedRoute } from './timed-route';
import type { StepTimetable } from './timetable';

/** A whole timetable as it once was. Times are in steps. */
export interface Snapshot {
  routes: readonly TimedRoute[];
  makespan: number;
  /** The objective: the makespan, or the total trip time. */
  time: number;
  conflicts: number;
  /** What keeps it from being offered, but for the horizon. */
  faults: number;
  /** Whether the front has yet to be told of it. */
  isNew: boolean;
}

export function snapshotOf(timetable: StepTimetable, objective: TimeObjective): Snapshot {
  const routes = timetable.routes.slice() as TimedRoute[];
  const { conflicts, roads } = timetable;
  let [makespan, total] = [0, 0];
  for (const { start, end } of routes) {
    makespan = Math.max(makespan, end);
    total += end - start;
  }
  const faults = faultsOf(timetable) + Math.max(0, conflicts - (roads.rules.maxConflicts?.total ?? Infinity));
  return {
    routes,
    makespan,
    time: objective === 'makespan' ? makespan : total,
    conflicts,
    faults,
    isNew: true,
  };
}

/** The search's own front, which is cheap to add to. The model judges its entries later. */
export class StepArchive {
  /** Within the rules; fewest conflicts first. */
  entries: Snapshot[] = [];
  /** The nearest to the rules of those that are not within them. */
  miss?: Snapshot;

  constructor(private readonly horizon: number) {}

  /** An equal one takes the place of the older, so that the search drifts. */
  add(snapshot: Snapshot): void {
    if (snapshot.faults > 0 || snapshot.makespan > this.horizon) return this.addMiss(snapshot);
    const rival = this.entries.find((entry) => covers(entry, snapshot));
    if (rival && !covers(snapshot, rival)) return;
    if (rival) snapshot.isNew &&= rival.isNew;
    const unbeaten = [...this.entries.filter((entry) => !covers(snapshot, entry)), snapshot];
    unbeaten.sort((a, b) => a.conflicts - b.conflicts);
    this.entries = thinned(
      unbeaten,
      ({ time }) => time,
      ({ conflicts }) => conflicts,
    );
  }

  /** The entries, or the miss while there are none. */
  get all(): Snapshot[] {
    return this.entries.length > 0 || !this.miss ? this.entries : [this.miss];
  }

  private addMiss(snapshot: Snapshot): void {
    const distance = ({ faults, makespan }: Snapshot): number => faults + horizonMiss(makespan, this.horizon);
    const change = this.miss
      ? distance(snapshot) - distance(this.miss) || snapshot.time - this.miss.time
      : -1;
    if (change > 0) return;
    if (change === 0) snapshot.isNew &&= this.miss!.isNew;
    this.miss = snapshot;
  }
}

function covers(a: Snapshot, b: Snapshot): boolean {
  return a.time <= b.time && a.conflicts <= b.conflicts;
}
