// Earliest and latest times as longest paths. Events are kept nearly in order of time, so a change is followed only
// from where it begins, and latest times are found only as far back as they are asked for.
import { grown } from '../../../model/collections';
import * as events from './event-graph';
import type { EventGraph } from './event-graph';
import { NEVER } from './way-graph';

// An imported constant is looked up at each use, which slows these loops by a third.
const { EDGE_STRIDE, OWN, TRACK_ENTRY, TRACK_EXIT, GATE, SLOT, NO_EVENT, NO_TRIP, UNTIMED } = events;

/** Sorting an event costs about ten times as much as timing it, so this keeps sorting to a small share. */
const TIMINGS_PER_SORTING = 150;

export class Timing {
  /** How many events are sorted. */
  count = 0;
  /** By position: the latest of the earliest times up to there. */
  private frontier = new Int32Array(0);
  private waiting = new Int32Array(0);
  private stack = new Int32Array(0);
  private firstUnsorted = 0;
  private timingsSinceSorting = 0;
  private firstWithLatest = 0;
  private readonly saved = { count: 0, eventLimit: 0, firstUnsorted: 0, columns: [] as Int32Array[] };

  private ownerCount = 0;

  constructor(readonly graph: EventGraph) {}

  /**
   * Makes and lists an event that stays for good. The others, inside a route, are found through those that wait for them.
   * One with no vehicle gets a number below 0 for it, which is all its own.
   */
  addMarker(vehicle = -2 - this.ownerCount++, trip = NO_TRIP): number {
    const event = this.graph.addEvent(trip, vehicle);
    this.list(event);
    return event;
  }

  list(marker: number): void {
    const { graph } = this;
    if (graph.position[marker] !== UNTIMED) return;
    graph.firstStale = Math.min(graph.firstStale, this.count);
    graph.position[marker] = this.count;
    graph.sorted[this.count++] = marker;
  }

  /** Spares the timing of a marker that nothing listed waits for. It has no times until it is listed again. */
  unlist(marker: number): void {
    const { graph } = this;
    graph.firstStale = Math.min(graph.firstStale, graph.position[marker]);
    graph.sorted[graph.position[marker]] = NO_EVENT;
    graph.position[marker] = graph.earliest[marker] = UNTIMED;
  }

  /** Brings earliest times up to date. False where the orders have a cycle or a time overflows, which leaves the graph unusable. */
  retime(): boolean {
    const { graph } = this;
    const from = graph.firstStale;
    if (from >= this.count) return true;
    this.makeRoom();
    const { sorted, earliest } = graph;
    const { waiting } = this;
    let waitingCount = 0;
    for (let at = from; at < this.count; at++) {
      const event = sorted[at];
      if (event === NO_EVENT) continue;
      earliest[event] = UNTIMED;
      waiting[waitingCount++] = event;
    }
    this.count = from;
    graph.firstStale = UNTIMED;
    this.firstUnsorted = Math.min(this.firstUnsorted, from);
    this.timingsSinceSorting += waitingCount;
    return this.timeWaiting(waitingCount);
  }

  /** Restores the order of time, if enough work has gone by to pay for it. Gives whether it did. */
  tidy(): boolean {
    const length = this.count - this.firstUnsorted;
    const isDue = length > 0 && this.timingsSinceSorting > TIMINGS_PER_SORTING * length;
    if (isDue) this.sortByTime();
    return isDue;
  }

  sortByTime(): void {
    const { sorted, earliest, position } = this.graph;
    const from = Math.min(this.firstUnsorted, this.count);
    const unsorted = sorted.slice(from, this.count);
    const keys = new Float64Array(unsorted.length);
    for (let at = 0; at < keys.length; at++) keys[at] = earliest[unsorted[at]] * keys.length + at;
    keys.sort();
    let frontier = from > 0 ? this.frontier[from - 1] : 0;
    for (let at = 0; at < keys.length; at++) {
      const event = unsorted[keys[at] % keys.length];
      sorted[from + at] = event;
      position[event] = from + at;
      this.frontier[from + at] = frontier = Math.max(frontier, earliest[event]);
    }
    this.firstUnsorted = this.count;
    this.timingsSinceSorting = 0;
  }

  /** Begins latest times for all events from a time on. Set the due times in `latest`, then call `spreadLatest`. */
  clearLatest(fromSeconds: number): void {
    const { sorted, latest } = this.graph;
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.frontier[middle] >= fromSeconds) high = middle;
      else low = middle + 1;
    }
    this.firstWithLatest = low;
    for (let at = low; at < this.count; at++) latest[sorted[at]] = NEVER;
  }

  spreadLatest(): void {
    const { sorted, latest, edges } = this.graph;
    for (let at = this.count - 1; at >= this.firstWithLatest; at--) {
      const event = sorted[at];
      const due = latest[event];
      const first = event * EDGE_STRIDE;
      lower(latest, edges, first + OWN, due);
      lower(latest, edges, first + TRACK_ENTRY, due);
      lower(latest, edges, first + TRACK_EXIT, due);
      lower(latest, edges, first + GATE, due);
      lower(latest, edges, first + SLOT, due);
    }
  }

  /** Remembers the times, which have to be up to date. */
  save(): void {
    const { saved } = this;
    saved.count = this.count;
    saved.firstUnsorted = this.firstUnsorted;
    saved.eventLimit = this.graph.eventLimit;
    this.columns().forEach((column, at) => {
      if (saved.columns[at]?.length !== column.length) saved.columns[at] = new Int32Array(column.length);
      saved.columns[at].set(column.subarray(0, saved.eventLimit));
    });
  }

  /** For a graph that is again as it was at `save`. Copying is far quicker than timing. */
  restore(): void {
    const { saved } = this;
    this.count = saved.count;
    this.columns().forEach((column, at) => column.set(saved.columns[at].subarray(0, saved.eventLimit)));
    this.graph.firstStale = UNTIMED;
    this.firstUnsorted = Math.min(this.firstUnsorted, saved.firstUnsorted);
  }

  private columns(): Int32Array[] {
    return [this.graph.earliest, this.graph.position, this.graph.sorted, this.frontier];
  }

  private timeWaiting(waitingCount: number): boolean {
    const { sorted, earliest, position, notBefore, edges } = this.graph;
    const { waiting, stack, frontier } = this;
    let count = this.count;
    let frontierSeconds = count > 0 ? frontier[count - 1] : 0;
    for (let at = 0; at < waitingCount; at++) {
      let event = waiting[at];
      if (earliest[event] !== UNTIMED) continue;
      for (let depth = 0; ;) {
        const edge = event * EDGE_STRIDE;
        const seconds = Math.max(
          notBefore[event],
          earliest[edges[edge + OWN]] + edges[edge + OWN + 1],
          earliest[edges[edge + TRACK_ENTRY]] + edges[edge + TRACK_ENTRY + 1],
          earliest[edges[edge + TRACK_EXIT]] + edges[edge + TRACK_EXIT + 1],
          earliest[edges[edge + GATE]] + edges[edge + GATE + 1],
          earliest[edges[edge + SLOT]] + edges[edge + SLOT + 1],
        );
        if (seconds >= UNTIMED) {
          // Only a cycle makes a path longer than there are events.
          if (depth === stack.length) return false;
          stack[depth++] = event;
          let untimed = edge;
          while (untimed < edge + SLOT && earliest[edges[untimed]] !== UNTIMED) untimed += 2;
          event = edges[untimed];
          // Or the time itself is too large, from a leg that has no route.
          if (earliest[event] !== UNTIMED) return false;
          continue;
        }
        earliest[event] = seconds;
        position[event] = count;
        sorted[count] = event;
        frontier[count++] = frontierSeconds = Math.max(frontierSeconds, seconds);
        if (depth === 0) break;
        event = stack[--depth];
      }
    }
    this.count = count;
    return true;
  }

  private makeRoom(): void {
    const { length } = this.graph.sorted;
    if (this.frontier.length === length) return;
    this.frontier = grown(this.frontier, length);
    this.waiting = new Int32Array(length);
    this.stack = new Int32Array(length);
  }
}

/**
 * Lowers the latest time of an edge's source. A call for each role is quicker than a loop over them, and masking with the
 * sign is quicker than a test, whose outcome the processor can't foresee.
 */
function lower(latest: Int32Array, edges: Int32Array, edge: number, dueSeconds: number): void {
  const source = edges[edge];
  if (source === NO_EVENT) return;
  const change = (dueSeconds - edges[edge + 1] - latest[source]) | 0;
  latest[source] += change & (change >> 31);
}
