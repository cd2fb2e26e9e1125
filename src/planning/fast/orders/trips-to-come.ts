// What the trips that are still out will add to the day, if the only queues are at sites with one place.
import { EDGE_STRIDE, OWN } from './event-graph';
import { secondsLeft } from './jobs';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import { NO_RESOURCE } from './way-graph';

/** A trip as its site sees it. */
export interface Call {
  trip: PlannedTrip;
  vehicle: number;
  /** The site's one place, or NO_RESOURCE where it has no queue. */
  slot: number;
  /** Until it needs the site and the dead end before it, for how long, and from then until the vehicle is free. */
  approachSeconds: number;
  serviceSeconds: number;
  returnSeconds: number;
}

/** Driving takes `stretch` times its least. */
export function callOf({ chains }: Solution, trip: PlannedTrip, stretch: number): Call {
  const { job, opening } = trip;
  const { to: site, afterSeconds } = job.legs[0];
  const dwellSeconds = job.legs.at(1)?.dwellSeconds ?? 0;
  const { inSeconds, outSeconds } = job.deadEnd;
  const isToCome = opening.leg === 0 && job.legs.length > 1;
  const leftSeconds = secondsLeft(job, opening.leg, opening.vertex.index);
  const serviceSeconds = isToCome ? inSeconds + dwellSeconds + outSeconds : 0;
  const returnSeconds = Math.max(0, isToCome ? afterSeconds - dwellSeconds - outSeconds : leftSeconds);
  const isLast = trip === chains[job.vehicle].at(-1);
  return {
    trip,
    vehicle: job.vehicle,
    slot: isToCome && site.stay.slotCount === 1 ? site.stay.firstSlot : NO_RESOURCE,
    approachSeconds: stretch * Math.max(0, leftSeconds - serviceSeconds - returnSeconds),
    serviceSeconds,
    returnSeconds: stretch * returnSeconds + (isLast ? 0 : job.turnaroundSeconds),
  };
}

/** The event at which the last trip that is in leaves the dead end at a call's site, or NO_EVENT. */
export function lastLeaving({ graph }: Solution, { slot, trip }: Call): number {
  let event = graph.release[graph.orders.at(slot, graph.orders.size[slot] - 1)];
  for (let way = 0; way < trip.job.deadEnd.wayCount && graph.way[event] >= 0; way++)
    event = graph.next[event];
  return event;
}

interface Tail {
  call: Call;
  /** From the beginning of its service to the end of the day. */
  seconds: number;
}

export class TripsToCome {
  /** By vehicle, and by the slot of a face: the calls to come, the next one last. */
  private readonly byVehicle: Tail[][];
  private readonly bySlot = new Map<number, Tail[]>();

  /** `calls` are in the order of their service. */
  constructor(
    private readonly solution: Solution,
    calls: Call[],
    softnessSeconds: number,
  ) {
    this.byVehicle = solution.chains.map(() => []);
    for (const call of calls.toReversed()) {
      const chain = this.byVehicle[call.vehicle];
      const queue = this.bySlot.get(call.slot) ?? [];
      const next = chain.at(-1);
      const own = call.returnSeconds + (next ? next.call.approachSeconds + next.seconds : 0);
      const behind = queue.at(-1)?.seconds ?? -Infinity;
      const softSeconds = softnessSeconds * Math.log1p(Math.exp(-Math.abs(own - behind) / softnessSeconds));
      const tail = { call, seconds: call.serviceSeconds + Math.max(own, behind) + softSeconds };
      chain.push(tail);
      queue.push(tail);
      if (call.slot !== NO_RESOURCE) this.bySlot.set(call.slot, queue);
    }
  }

  /** For the first of the calls, when its trip is about to go in. */
  drop({ vehicle, slot }: Call): void {
    this.byVehicle[vehicle].pop();
    this.bySlot.get(slot)?.pop();
  }

  /** Visits the last event so far of each vehicle and face, or NO_EVENT, with the time that has to follow it. */
  forEachTail(visit: (event: number, tailSeconds: number) => void): void {
    const { solution, byVehicle } = this;
    const { graph } = solution;
    solution.chains.forEach((chain, vehicle) => {
      const next = byVehicle[vehicle].at(-1);
      if (next) {
        const { event } = next.call.trip.opening;
        const lagSeconds = graph.edges[event * EDGE_STRIDE + OWN + 1];
        visit(graph.previous(event), lagSeconds + next.call.approachSeconds + next.seconds);
      } else if (chain.length > 0) visit(chain[chain.length - 1].end, 0);
    });
    for (const queue of this.bySlot.values()) {
      if (queue.length === 0) continue;
      const { call, seconds } = queue[queue.length - 1];
      visit(lastLeaving(solution, call), call.trip.job.deadEnd.clearanceSeconds + seconds);
    }
  }
}
