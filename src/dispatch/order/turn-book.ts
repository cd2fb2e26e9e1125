import { isSeen, visitOf } from '../journey';
import type { Resource } from './resources';
import type { Slot } from './slot';

/** The last exit from a block or a segment at one node, and the last by another vehicle, since none waits for itself. */
interface SideExit {
  node: string;
  last: Slot;
  lastByOther?: Slot;
}

interface Page {
  entryCount: number;
  lastEntry?: Slot;
  exits: Slot[];
  sideExits: SideExit[];
  /** For a spot or a zone, which vehicles don't leave in the order that they came: each one's last exit. */
  lastExits?: Map<string, Slot>;
}

/** Is handed the slots in their order, and tells each which earlier ones it waits for. */
export class TurnBook {
  private readonly pages: (Page | undefined)[];

  constructor(resourceCount: number) {
    this.pages = new Array<Page | undefined>(resourceCount).fill(undefined);
  }

  /** Notes what a vehicle holds before the first slot. */
  hold(resources: readonly Resource[]): void {
    for (const resource of resources) this.page(resource).entryCount++;
  }

  add(slot: Slot): void {
    const { frees, takes, crosses } = slot.claims;
    for (const resource of frees) this.leave(slot, resource);
    if (crosses) {
      this.enter(slot, crosses);
      this.leave(slot, crosses);
    }
    for (const resource of takes) this.enter(slot, resource);
  }

  private enter(slot: Slot, resource: Resource): void {
    if (resource.opposite) {
      const { sideExits, lastExits } = this.page(resource.opposite);
      if (lastExits) for (const last of lastExits.values()) waitFor(slot, last, resource);
      for (const { last, lastByOther } of sideExits) {
        waitFor(slot, isSameVehicle(slot, last) ? lastByOther : last, resource);
      }
      return;
    }
    const page = this.page(resource);
    if (resource.kind === 'queue') {
      waitFor(slot, page.lastEntry, resource);
      page.lastEntry = later(page.lastEntry, slot);
    } else {
      // Each newcomer takes the place that has been free for longest.
      const vacated = page.entryCount++ - resource.capacity;
      if (vacated >= 0) waitFor(slot, page.exits[vacated], resource);
    }
  }

  private leave(slot: Slot, resource: Resource): void {
    const page = this.page(resource);
    const { exits, sideExits } = page;
    if (resource.kind === 'spot' || resource.kind === 'zone') {
      (page.lastExits ??= new Map()).set(slot.journey.trip.vehicle, slot);
      return;
    }
    if (resource.opposite) {
      const node = slot.journey.course.route[visitOf(slot.event)];
      const exit = sideExits.find((other) => other.node === node);
      if (!exit) sideExits.push({ node, last: slot });
      else if (later(exit.last, slot) === slot) {
        if (!isSameVehicle(slot, exit.last)) exit.lastByOther = exit.last;
        exit.last = slot;
      }
      return;
    }
    if (resource.kind === 'queue') waitFor(slot, exits.at(-1), resource);
    exits.push(resource.kind === 'room' ? slot : later(exits.at(-1), slot));
  }

  private page(resource: Resource): Page {
    return (this.pages[resource.id] ??= {
      entryCount: 0,
      lastEntry: undefined,
      exits: [],
      sideExits: [],
      lastExits: undefined,
    });
  }
}

function isSameVehicle(a: Slot, b: Slot): boolean {
  return a.journey.trip.vehicle === b.journey.trip.vehicle;
}

function waitFor(slot: Slot, earlier: Slot | undefined, resource: Resource): void {
  if (earlier && !isSameVehicle(slot, earlier) && !isSeen(slot)) slot.waits.push({ slot: earlier, resource });
}

/** The past is listed as it was learnt, which for delayed reports is not as it happened. */
function later(listedFirst: Slot | undefined, slot: Slot): Slot {
  return listedFirst && isSeen(slot) && listedFirst.seconds > slot.seconds ? listedFirst : slot;
}
