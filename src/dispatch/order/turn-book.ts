import { isSeen, visitOf } from '../journey';
import type { Resource } from './resources';
import type { Step } from './step';

/** The last exit from a block at one node, and the last by another vehicle, since none waits for itself. */
interface SideExit {
  node: string;
  last: Step;
  lastByOther?: Step;
}

interface Page {
  entryCount: number;
  lastEntry?: Step;
  exits: Step[];
  sideExits: SideExit[];
}

/** Is handed the steps in their order, and tells each which earlier ones it waits for. */
export class TurnBook {
  private readonly pages: (Page | undefined)[];

  constructor(resourceCount: number) {
    this.pages = new Array<Page | undefined>(resourceCount).fill(undefined);
  }

  add(step: Step): void {
    const { frees, takes, crosses } = step.claims;
    for (const resource of frees) this.leave(step, resource);
    if (crosses) {
      this.enter(step, crosses);
      this.leave(step, crosses);
    }
    for (const resource of takes) this.enter(step, resource);
  }

  private enter(step: Step, resource: Resource): void {
    if (resource.opposite) {
      for (const { last, lastByOther } of this.page(resource.opposite).sideExits) {
        waitFor(step, isSameVehicle(step, last) ? lastByOther : last, resource);
      }
      return;
    }
    const page = this.page(resource);
    if (resource.kind === 'lane') {
      waitFor(step, page.lastEntry, resource);
      page.lastEntry = later(page.lastEntry, step);
    } else {
      // Each newcomer takes the place that has been free for longest.
      const vacated = page.entryCount++ - resource.capacity;
      if (vacated >= 0) waitFor(step, page.exits[vacated], resource);
    }
  }

  private leave(step: Step, resource: Resource): void {
    const { exits, sideExits } = this.page(resource);
    if (resource.kind === 'side') {
      const node = step.journey.course.route[visitOf(step.event)];
      const exit = sideExits.find((other) => other.node === node);
      if (!exit) sideExits.push({ node, last: step });
      else if (later(exit.last, step) === step) {
        if (!isSameVehicle(step, exit.last)) exit.lastByOther = exit.last;
        exit.last = step;
      }
      return;
    }
    if (resource.kind === 'lane') waitFor(step, exits.at(-1), resource);
    exits.push(resource.kind === 'room' ? step : later(exits.at(-1), step));
  }

  private page(resource: Resource): Page {
    return (this.pages[resource.id] ??= { entryCount: 0, lastEntry: undefined, exits: [], sideExits: [] });
  }
}

function isSameVehicle(a: Step, b: Step): boolean {
  return a.journey.trip.vehicle === b.journey.trip.vehicle;
}

function waitFor(step: Step, earlier: Step | undefined, resource: Resource): void {
  if (earlier && !isSameVehicle(step, earlier) && !isSeen(step)) step.waits.push({ step: earlier, resource });
}

/** The past is listed as it was learnt, which for delayed reports is not as it happened. */
function later(listedFirst: Step | undefined, step: Step): Step {
  return listedFirst && isSeen(step) && listedFirst.seconds > step.seconds ? listedFirst : step;
}
