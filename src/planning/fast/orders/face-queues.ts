// A far simpler problem, whose answer is a good order to plan trips in: the only queues are at sites with one place.
import type { Random } from '../../../model/random';
import { softMaximum } from './finishes';
import { secondsLeft } from './jobs';
import type { Vertex } from './way-graph';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';

const HOT_SECONDS = 30;
const NO_QUEUE = 0;

interface QueuedTrip {
  trip: PlannedTrip;
  queue: number;
  releaseSeconds: number;
  /** Until it needs the site, for how long, and from then until the vehicle is free. */
  headSeconds: number;
  serviceSeconds: number;
  tailSeconds: number;
  startSeconds: number;
}

export class FaceQueues {
  private readonly tasks: QueuedTrip[] = [];
  /** The n-th mention of a vehicle stands for its n-th task, so that every order is a possible one. */
  private readonly turns: Int32Array;
  private readonly firstTask: Int32Array;
  private readonly vehicleReady: Int32Array;
  private readonly queueReady: Int32Array;
  private readonly nextTask: Int32Array;
  private readonly vehicleFree: Int32Array;
  private readonly queueFree: Int32Array;
  private cost: number;

  /** For all trips that are out, in the order to begin with. Driving takes `stretch` times its least. */
  constructor(
    solution: Solution,
    trips: PlannedTrip[],
    stretch: number,
    private readonly softnessSeconds: number,
  ) {
    const { graph, chains } = solution;
    const queues = new Map<Vertex, number>();
    const queueReady = [0];
    this.firstTask = new Int32Array(chains.length);
    this.vehicleReady = Int32Array.from(chains, (_, vehicle) => solution.finishSeconds(vehicle));
    chains.forEach((chain, vehicle) => {
      this.firstTask[vehicle] = this.tasks.length;
      const out = chain.filter((trip) => solution.isOut(trip));
      if (out.length > 0) this.vehicleReady[vehicle] = graph.earliest[out[0].opening.event];
      for (const trip of out) {
        const { job, opening } = trip;
        const { to: site, afterSeconds } = job.legs[0];
        const dwellSeconds = job.legs.at(1)?.dwellSeconds ?? 0;
        const { inSeconds, outSeconds } = job.deadEnd;
        const queued = site.stay.slotCount === 1 && opening.leg === 0;
        if (queued && !queues.has(site)) {
          const { firstSlot } = site.stay;
          const last = graph.orders.at(firstSlot, graph.orders.size[firstSlot] - 1);
          queues.set(site, queueReady.push(last && graph.earliest[graph.next[last]] + outSeconds) - 1);
        }
        const leftSeconds = secondsLeft(job, opening.leg, opening.vertex.index);
        const serviceSeconds = opening.leg === 0 ? inSeconds + dwellSeconds + outSeconds : 0;
        const tailSeconds = Math.min(leftSeconds, afterSeconds - dwellSeconds - outSeconds);
        this.tasks.push({
          trip,
          queue: queued ? queues.get(site)! : NO_QUEUE,
          releaseSeconds: opening.notBeforeSeconds,
          headSeconds: Math.round(stretch * (leftSeconds - serviceSeconds - tailSeconds)),
          serviceSeconds,
          tailSeconds:
            Math.round(stretch * tailSeconds) + (trip === chain.at(-1) ? 0 : job.turnaroundSeconds),
          startSeconds: 0,
        });
      }
    });
    this.turns = Int32Array.from(trips, ({ job }) => job.vehicle);
    this.queueReady = Int32Array.from(queueReady);
    this.nextTask = this.firstTask.slice();
    this.vehicleFree = this.vehicleReady.slice();
    this.queueFree = this.queueReady.slice();
    this.cost = this.simulate();
  }

  /** Some steps of annealing. `heat` falls from 1 to 0 over all of them. */
  anneal(random: Random, steps: number, heat: number): void {
    const { turns } = this;
    const reach = this.firstTask.length;
    for (let step = 0; step < steps; step++) {
      const from = random.below(turns.length);
      const to = from + random.between(-reach, reach);
      if (to < 0 || to >= turns.length || to === from) continue;
      const change = random.chance(0.5) ? swap : shift;
      change(turns, from, to);
      const cost = this.simulate();
      if (cost <= this.cost - HOT_SECONDS * heat * Math.log(1 - random.next())) this.cost = cost;
      else change(turns, to, from);
    }
  }

  tripsByStart(): PlannedTrip[] {
    this.simulate();
    return this.tasks.toSorted((a, b) => a.startSeconds - b.startSeconds).map(({ trip }) => trip);
  }

  private simulate(): number {
    const { turns, tasks, nextTask, vehicleFree, queueFree } = this;
    nextTask.set(this.firstTask);
    vehicleFree.set(this.vehicleReady);
    queueFree.set(this.queueReady);
    for (let turn = 0; turn < turns.length; turn++) {
      const vehicle = turns[turn];
      const task = tasks[nextTask[vehicle]++];
      const arrival = Math.max(vehicleFree[vehicle], task.releaseSeconds) + task.headSeconds;
      const served = Math.max(arrival, queueFree[task.queue]);
      queueFree[task.queue] = served + task.serviceSeconds;
      queueFree[NO_QUEUE] = 0;
      task.startSeconds = served - task.headSeconds;
      vehicleFree[vehicle] = served + task.serviceSeconds + task.tailSeconds;
    }
    return softMaximum(vehicleFree, this.softnessSeconds);
  }
}

function swap(turns: Int32Array, from: number, to: number): void {
  const moved = turns[from];
  turns[from] = turns[to];
  turns[to] = moved;
}

function shift(turns: Int32Array, from: number, to: number): void {
  const direction = from < to ? 1 : -1;
  for (let at = from; at !== to; at += direction) swap(turns, at, at + direction);
}
