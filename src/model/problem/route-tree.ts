import { MinHeap } from '../min-heap';
import type { Arc, Network } from '../network';

// Making a queue costs more than a short search does. There can be several, as a cost may itself need a search.
const spareQueues: MinHeap[] = [];

/** The cheapest routes from every node to one target, by Dijkstra's method. An arc that costs Infinity is not used. */
export class RouteTree {
  /** By node index; Infinity where the target can't be reached. */
  readonly costs: Float64Array;
  /** By node index: the index of the arc to take, or −1. */
  readonly nextArcs: Int32Array;

  /** Nodes further away than `mostCost` count as out of reach, which spares the search on a large network. */
  constructor(
    private readonly network: Network,
    target: string,
    costOf: (arc: Arc) => number,
    mostCost = Infinity,
  ) {
    const costs = (this.costs = new Float64Array(network.nodes.length).fill(Infinity));
    this.nextArcs = new Int32Array(network.nodes.length).fill(-1);
    const open = spareQueues.pop() ?? new MinHeap();
    costs[network.nodeIndex(target)] = 0;
    open.push(0, network.nodeIndex(target));
    while (open.size > 0) {
      const cost = open.leastKey();
      const node = open.pop();
      if (cost !== costs[node]) continue;
      const entries = network.arcsInto[node];
      for (let at = 0; at < entries.length; at++) {
        const arc = entries[at];
        const through = cost + costOf(arc);
        if (through >= costs[arc.fromIndex] || through > mostCost) continue;
        costs[arc.fromIndex] = through;
        this.nextArcs[arc.fromIndex] = arc.index;
        open.push(through, arc.fromIndex);
      }
    }
    spareQueues.push(open);
  }

  costFrom(node: string): number {
    return this.costs[this.network.nodeIndex(node)];
  }

  /** The nodes from `node` to the target, both included; nothing where no road leads there. */
  routeFrom(node: string): string[] | undefined {
    if (this.costFrom(node) === Infinity) return undefined;
    const route = [node];
    for (let next = this.nextArcs[this.network.nodeIndex(node)]; next >= 0;) {
      const arc = this.network.arcs[next];
      route.push(arc.to);
      next = this.nextArcs[arc.toIndex];
    }
    return route;
  }
}
