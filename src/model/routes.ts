// Replaced by problem/route-tree.ts and problem/profiles.ts.
import { drivingSeconds, legSpeedKph, roundUpToStep } from './driving';
import { MinHeap } from './min-heap';
import type { Arc, Network } from './network';
import type { Leg, Trip, Vehicle } from './scenario';

export interface RouteTree {
  /** For each node from which the target can be reached, the least cost. */
  cost: Map<string, number>;
  next: Map<string, string>;
}

/** The cheapest routes from every node to one target. An arc that costs Infinity is not used. */
export function routesTo(network: Network, target: string, costOf: (arc: Arc) => number): RouteTree {
  const tree: RouteTree = { cost: new Map([[target, 0]]), next: new Map() };
  const labels = [target];
  const open = new MinHeap();
  open.push(0, 0);
  while (open.size > 0) {
    const cost = open.leastKey();
    const node = labels[open.pop()];
    if (cost !== tree.cost.get(node)) continue;
    for (const arc of network.entries(node)) {
      const through = cost + costOf(arc);
      if (through >= (tree.cost.get(arc.from) ?? Infinity)) continue;
      tree.cost.set(arc.from, through);
      tree.next.set(arc.from, node);
      open.push(through, labels.push(arc.from) - 1);
    }
  }
  return tree;
}

/** The nodes from `from` to the tree's target, both included. */
export function routeFrom(tree: RouteTree, from: string): string[] | undefined {
  if (!tree.cost.has(from)) return undefined;
  const route = [from];
  for (let node = tree.next.get(from); node !== undefined; node = tree.next.get(node)) route.push(node);
  return route;
}

/** The quickest routes on empty roads, each tree found once. */
export class QuickestRoutes {
  private readonly trees = new Map<string, RouteTree>();

  constructor(
    private readonly network: Network,
    private readonly timeStepSeconds: number,
  ) {}

  to(target: string, speedKph: number): RouteTree {
    const key = `${speedKph} ${target}`;
    let tree = this.trees.get(key);
    if (!tree) {
      tree = routesTo(this.network, target, (arc) =>
        drivingSeconds(arc.segment, speedKph, this.timeStepSeconds),
      );
      this.trees.set(key, tree);
    }
    return tree;
  }

  /** Infinity where the leg can't be driven. */
  legSeconds(trip: Trip, vehicle: Vehicle, leg: Leg): number {
    const [start, end] = leg === 'outbound' ? [trip.from, trip.site!] : [trip.site!, trip.to];
    return this.to(end, legSpeedKph(vehicle, trip, leg)).cost.get(start) ?? Infinity;
  }

  /** From leaving the yard to being back in it, without the turnaround. */
  tripSeconds(trip: Trip, vehicle: Vehicle): number {
    const dwellSeconds = roundUpToStep(trip.dwellSeconds ?? 0, this.timeStepSeconds);
    return (
      this.legSeconds(trip, vehicle, 'outbound') + dwellSeconds + this.legSeconds(trip, vehicle, 'return')
    );
  }
}
