// What waits for what, as events: one for each job's being over, and one for all that a job waits for.
import type { Agenda } from './agenda';
import { GATE, NO_EVENT, OWN, SLOT } from './event-graph';
import type { Timing } from './timing';

export class OrderOfWork {
  /** By the id of what is waited for. */
  private readonly overEvents = new Map<string, number>();
  /** By that id too: the events at which its trips are over. Each waits for the one before, so the last stands for all. */
  private readonly parts = new Map<string, number[]>();
  /** By a list of such ids. */
  private readonly clearances = new Map<string, number>();

  constructor(
    private readonly timing: Timing,
    { awaited, problem }: Agenda,
  ) {
    for (const id of awaited) {
      this.overEvents.set(id, timing.addMarker());
      this.parts.set(id, []);
    }
    for (const { after = [] } of [...problem.trips, ...problem.demands, ...problem.activities]) {
      const ids = after.filter((id) => awaited.has(id));
      if (ids.length < 2 || this.clearances.has(keyOf(ids))) continue;
      const events = ids.map((id) => this.overEvents.get(id)!);
      this.clearances.set(
        keyOf(ids),
        events.reduce((one, other) => this.laterOf(one, other)),
      );
    }
  }

  /** The event at which all of these are over. */
  clearanceOf(after: readonly string[]): number {
    if (after.length === 0) return NO_EVENT;
    return after.length === 1 ? this.overEvents.get(after[0])! : this.clearances.get(keyOf(after))!;
  }

  laterOf(one: number, other: number, otherLagSeconds = 0): number {
    const event = this.timing.addMarker();
    this.timing.graph.setEdge(event, OWN, one, 0);
    this.timing.graph.setEdge(event, GATE, other, otherLagSeconds);
    return event;
  }

  isAwaited(id: string): boolean {
    return this.parts.has(id);
  }

  removePart(id: string, event: number): void {
    const parts = this.parts.get(id);
    if (!parts) return;
    const rank = parts.indexOf(event);
    parts.splice(rank, 1);
    this.timing.graph.setEdge(event, SLOT, NO_EVENT, 0);
    this.link(id, rank);
  }

  /** Parts keep the order of their events' trips, so that removing one and adding it again leaves the same edges. */
  addPart(id: string, event: number): void {
    const parts = this.parts.get(id);
    if (!parts) return;
    const { trip } = this.timing.graph;
    const rank = parts.filter((part) => trip[part] < trip[event]).length;
    parts.splice(rank, 0, event);
    this.link(id, rank);
    this.link(id, rank + 1);
  }

  renumber(numbers: Int32Array): void {
    for (const events of [this.overEvents, this.clearances])
      for (const [key, event] of events) events.set(key, numbers[event]);
    for (const [id, parts] of this.parts)
      this.parts.set(
        id,
        parts.map((event) => numbers[event]),
      );
  }

  private link(id: string, rank: number): void {
    const parts = this.parts.get(id)!;
    this.timing.graph.setEdge(parts[rank] ?? this.overEvents.get(id)!, SLOT, parts[rank - 1] ?? NO_EVENT, 0);
  }
}

function keyOf(ids: readonly string[]): string {
  return JSON.stringify(ids);
}
