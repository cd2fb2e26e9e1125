// Where vehicles are before their first trips. One that takes a place there, or blocks the road, is the first user of it.
import type { Agenda } from './agenda';
import { NO_EVENT, OWN } from './event-graph';
import type { Timing } from './timing';
import { FOREVER, NO_RESOURCE, slotsOf, TAKES_TURNS } from './way-graph';

export class Berths {
  /** What ends the stand of a vehicle that has no more trips. */
  forever = NO_EVENT;
  /** By vehicle: its claims, and last the event at which it is ready. Empty where it needs neither. */
  private events: number[][];

  constructor(
    private readonly timing: Timing,
    agenda: Agenda,
  ) {
    const { graph } = timing;
    const { orders } = graph;
    if (agenda.ways.vertices.some(({ stand }) => stand)) {
      this.forever = timing.addMarker();
      graph.setNotBefore(this.forever, FOREVER);
    }
    this.events = agenda.source.berths.map((berth, vehicle) => {
      const stand = agenda.berthOf(vehicle)?.stand;
      if (!berth || (!stand && berth.readySeconds === 0)) return [];
      // Of more vehicles than there is room for, nothing can be done about the last ones.
      const isFree = (resource: number): boolean => resource !== NO_RESOURCE && orders.size[resource] === 0;
      const resources = stand ? [stand.track, slotsOf(stand).find(isFree) ?? NO_RESOURCE].filter(isFree) : [];
      const events = [...resources, NO_RESOURCE].map(() => timing.addMarker(vehicle));
      resources.forEach((resource, at) => {
        graph.makeClaim(events[at], resource, TAKES_TURNS, this.forever);
        graph.join(resource, 0, events[at]);
        orders.fixedCount[resource]++;
        graph.setEdge(events[at + 1], OWN, events[at], 0);
      });
      graph.setNotBefore(events.at(-1)!, agenda.ways.onStep(berth.readySeconds));
      return events;
    });
  }

  readyEvent(vehicle: number): number {
    return this.events[vehicle].at(-1) ?? NO_EVENT;
  }

  claimsOf(vehicle: number): number[] {
    return this.events[vehicle].slice(0, -1);
  }

  setRelease(vehicle: number, release: number): void {
    for (const claim of this.claimsOf(vehicle)) this.timing.graph.setRelease(claim, release);
  }

  renumber(numbers: Int32Array): void {
    this.forever = numbers[this.forever];
    this.events = this.events.map((events) => events.map((event) => numbers[event]));
  }
}
