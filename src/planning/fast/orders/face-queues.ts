// A far simpler problem, whose answer says in what order to plan trips and how urgent each is: the only queues are at
// sites with one place. That is a job shop, with vehicles for jobs and faces for machines.
//
// Its cost is a soft maximum over all paths, which leaves slack where a delay would spread. A time is held as the weight
// exp(time / softness), so that a sum of times is a product, and their soft maximum a sum. Swapping two neighbours in a
// queue is then priced exactly, in a few products, from the weights of the paths that lead to them and from them.
import type { Random } from '../../../model/random';
import { lastLeaving, type Call } from './trips-to-come';
import type { Solution } from './solution';
import { NO_RESOURCE } from './way-graph';

const NO_QUEUE = 0;
/** The makespan is at most so many softnesses, as a number ends at exp(709). */
const MOST_SOFTNESSES = 500;
/** A swap that is worse by so many times the heat is never kept, and needs no draw. */
const HOPELESS = 8;

/** Times, or their weights. Those of the clock count from `zeroSeconds`. */
interface Times {
  // By call.
  release: Float64Array;
  approach: Float64Array;
  service: Float64Array;
  back: Float64Array;
  vehicleReady: Float64Array;
  queueReady: Float64Array;
}

export class FaceQueues {
  /** When the first trip can set out. */
  readonly zeroSeconds: number;
  /** Vehicle by vehicle. One more number than there are calls stands for none. */
  private readonly calls: Call[];
  private readonly vehicle: Int32Array;
  private readonly queue: Int32Array;
  private readonly firstCall: Int32Array;
  private readonly seconds: Times;
  /** Each call after all that it waits for. */
  private readonly order: Int32Array;
  // By call: the next in its queue, and the weight of the paths on from its vehicle's leaving, and from its service.
  private readonly behind: Int32Array;
  private readonly onward: Float64Array;
  private readonly tail: Float64Array;
  // What a pass has come to, by vehicle and by queue, and the order that it makes.
  private readonly vehicleWeight: Float64Array;
  private readonly queueWeight: Float64Array;
  private readonly vehicleNext: Int32Array;
  private readonly queueNext: Int32Array;
  private readonly placed: Int32Array;

  /** `given` are the calls of all trips that are out, in the order to begin with. */
  constructor(solution: Solution, given: Call[]) {
    const { graph, chains } = solution;
    const none = given.length;
    const calls = (this.calls = given.toSorted((a, b) => a.vehicle - b.vehicle));
    const numbers = new Map(calls.map((call, at) => [call, at]));
    this.order = Int32Array.from(given, (call) => numbers.get(call)!);
    this.vehicle = Int32Array.from(calls, ({ vehicle }) => vehicle);
    const slots = [...new Set([NO_RESOURCE, ...calls.map(({ slot }) => slot)])];
    this.queue = Int32Array.from(calls, ({ slot }) => slots.indexOf(slot));
    this.firstCall = new Int32Array(chains.length).fill(none);
    for (let call = none - 1; call >= 0; call--) this.firstCall[this.vehicle[call]] = call;

    const openingSeconds = ({ trip }: Call): number => graph.earliest[trip.opening.event];
    const zero = (this.zeroSeconds = calls.reduce(
      (least, call) => Math.min(least, openingSeconds(call)),
      Infinity,
    ));
    const vehicleReady = Float64Array.from(
      this.firstCall,
      (first, vehicle) =>
        (first === none ? solution.finishSeconds(vehicle) : openingSeconds(calls[first])) - zero,
    );
    this.seconds = {
      release: Float64Array.from(calls, ({ trip, vehicle }) => {
        const seconds = trip.opening.notBeforeSeconds - zero;
        return seconds > vehicleReady[vehicle] ? seconds : -Infinity;
      }),
      approach: Float64Array.from(calls, ({ approachSeconds }) => approachSeconds),
      service: Float64Array.from(calls, ({ serviceSeconds }) => serviceSeconds),
      back: Float64Array.from(calls, ({ returnSeconds }) => returnSeconds),
      vehicleReady,
      queueReady: Float64Array.from(slots, (_, queue) =>
        queue === NO_QUEUE
          ? -Infinity
          : graph.earliest[lastLeaving(solution, calls[this.queue.indexOf(queue)])] - zero,
      ),
    };
    this.behind = new Int32Array(none);
    this.placed = new Int32Array(none);
    this.onward = new Float64Array(none);
    this.tail = new Float64Array(none + 1);
    this.vehicleWeight = new Float64Array(chains.length);
    this.vehicleNext = new Int32Array(chains.length);
    this.queueWeight = new Float64Array(slots.length);
    this.queueNext = new Int32Array(slots.length);
  }

  /** Goes through all queues some times, and swaps neighbours. `heat` is the temperature over the softness. */
  anneal(random: Random, passes: number, softnessSeconds: number, heat: number): void {
    const softness = Math.max(softnessSeconds, this.sortByTime() / MOST_SOFTNESSES);
    const weigh = (times: Float64Array): Float64Array => times.map((time) => Math.exp(time / softness));
    const { seconds } = this;
    const weights: Times = {
      release: weigh(seconds.release),
      approach: weigh(seconds.approach),
      service: weigh(seconds.service),
      back: weigh(seconds.back),
      vehicleReady: weigh(seconds.vehicleReady),
      queueReady: weigh(seconds.queueReady),
    };
    for (let pass = 0; pass < passes; pass++) this.swapAlong(weights, this.weighTails(weights), heat, random);
  }

  /** In the order of their service. */
  callsByTime(): Call[] {
    this.sortByTime();
    return Array.from(this.order, (call) => this.calls[call]);
  }

  /** Gives the time from `zeroSeconds` until the last vehicle is back. */
  sortByTime(): number {
    const { order, vehicle, queue } = this;
    const { release, approach, service, back, vehicleReady, queueReady } = this.seconds;
    const vehicleFree = vehicleReady.slice();
    const queueFree = queueReady.slice();
    const times = new Float64Array(order.length);
    for (let at = 0; at < order.length; at++) {
      const call = order[at];
      const arrival = Math.max(vehicleFree[vehicle[call]], release[call]) + approach[call];
      const served = queue[call] === NO_QUEUE ? arrival : Math.max(arrival, queueFree[queue[call]]);
      queueFree[queue[call]] = served + service[call];
      vehicleFree[vehicle[call]] = served + service[call] + back[call];
      let place = at;
      for (; place > 0 && times[place - 1] > served; place--) {
        times[place] = times[place - 1];
        order[place] = order[place - 1];
      }
      times[place] = served;
      order[place] = call;
    }
    return vehicleFree.reduce((latest, seconds) => Math.max(latest, seconds), 0);
  }

  /** From the last call to the first. Gives the weight of all paths. */
  private weighTails({ release, approach, service, back, vehicleReady, queueReady }: Times): number {
    const { order, vehicle, queue, behind, onward, tail, vehicleWeight, queueNext } = this;
    const none = order.length;
    let total = 0;
    vehicleWeight.fill(1);
    queueNext.fill(none);
    for (let at = none - 1; at >= 0; at--) {
      const call = order[at];
      behind[call] = queueNext[queue[call]];
      if (queue[call] !== NO_QUEUE) queueNext[queue[call]] = call;
      onward[call] = back[call] * vehicleWeight[vehicle[call]];
      tail[call] = service[call] * (onward[call] + tail[behind[call]]);
      vehicleWeight[vehicle[call]] = approach[call] * tail[call];
      total += release[call] * approach[call] * tail[call];
    }
    for (let at = 0; at < vehicleReady.length; at++) total += vehicleReady[at] * vehicleWeight[at];
    for (let at = 0; at < queueReady.length; at++) total += queueReady[at] * tail[queueNext[at]];
    return total;
  }

  /**
   * From the first call to the last, each may let those behind it go first. One that does has nothing else left to
   * wait for, so no cycle can form, and the tails of all that are still to come stay right.
   */
  private swapAlong(weights: Times, total: number, heat: number, random: Random): void {
    const { order, vehicle, queue, behind, onward, tail, vehicleWeight, queueWeight, vehicleNext, placed } =
      this;
    const { release, approach, service, back } = weights;
    const none = order.length;
    vehicleWeight.set(weights.vehicleReady);
    queueWeight.set(weights.queueReady);
    vehicleNext.set(this.firstCall);
    for (let at = 0, count = 0; at < none; at++) {
      const call = order[at];
      if (vehicleNext[vehicle[call]] !== call) continue;
      const arrival = (vehicleWeight[vehicle[call]] + release[call]) * approach[call];
      let free = queue[call] === NO_QUEUE ? 0 : queueWeight[queue[call]];
      for (
        let other = behind[call];
        other !== none && vehicleNext[vehicle[other]] === other;
        other = behind[other]
      ) {
        const otherArrival = (vehicleWeight[vehicle[other]] + release[other]) * approach[other];
        const rest = tail[behind[other]];
        const done = (arrival + free) * service[call];
        const otherDone = (otherArrival + free) * service[other];
        const asItIs = done * onward[call] + (otherArrival + done) * service[other] * (onward[other] + rest);
        const swapped =
          otherDone * onward[other] + (arrival + otherDone) * service[call] * (onward[call] + rest);
        // Should weights overflow after all, the harm is not a number, and nothing is swapped.
        const harm = (swapped - asItIs) / (heat * total);
        if (!(harm < 0 || (harm < HOPELESS && harm < -Math.log(random.next())))) break;
        total += swapped - asItIs;
        free = otherDone;
        vehicleWeight[vehicle[other]] = otherDone * back[other];
        vehicleNext[vehicle[other]]++;
        placed[count++] = other;
      }
      queueWeight[queue[call]] = (arrival + free) * service[call];
      vehicleWeight[vehicle[call]] = queueWeight[queue[call]] * back[call];
      vehicleNext[vehicle[call]]++;
      placed[count++] = call;
    }
    order.set(placed);
  }
}
