// Section 3.2 and step 2 of section 3.3.5: the candidate routes of a leg, and the cheapest one in traffic.
import { MinHeap } from '../../model/min-heap';
import type { Arc, Network } from '../../model/network';
import { RouteTree } from '../../model/problem/route-tree';
import type { Route } from './chromosome';
import type { PaperSettings } from './settings';
import { SocialForceCost, type RoadUser } from './social-force-cost';
import { PaperTraffic } from './traffic';

/** One leg of one trip. */
export interface PaperLeg extends RoadUser {
  from: string;
  to: string;
}

/** A route that has got as far as `node`. */
interface Label {
  node: string;
  atSeconds: number;
  cost: number;
  reachedBy?: { arc: Arc; label: Label };
}

/** Of routes that cost the same, it lets the one nearest its end go on first. A grid has very many such routes. */
const TIE_BREAK = 1 + 1e-9;

/**
 * The routes of a large network are too many to try. Past this many partial routes, a node lets only the cheapest go on,
 * as in Dijkstra's search.
 */
const EXACT_SEARCH_LABELS = 2000;

export class RoutePlanner {
  private readonly cost: SocialForceCost;
  private readonly emptyRoadCosts = new Map<string, RouteTree>();
  private readonly candidateSets = new Map<string, Route[]>();

  constructor(
    private readonly network: Network,
    private readonly settings: PaperSettings,
  ) {
    this.cost = new SocialForceCost(network, settings);
  }

  /** Each segment is priced at the time when the vehicle would enter it. */
  cheapest(leg: PaperLeg, startSeconds: number, traffic: PaperTraffic): Route {
    return this.search(leg, startSeconds, traffic, 1)[0];
  }

  /** The cheapest few routes on empty roads. */
  candidates(leg: PaperLeg): Route[] {
    return cached(this.candidateSets, JSON.stringify([leg.from, leg.to, leg.profile.index]), () =>
      this.search(leg, 0, new PaperTraffic(this.network), this.settings.candidateRoutes),
    );
  }

  costOf(route: Route, leg: PaperLeg, startSeconds: number, traffic: PaperTraffic): number {
    const start: Label = { node: leg.from, atSeconds: startSeconds, cost: 0 };
    return route.reduce((label, arc) => this.extend(label, arc, leg, traffic), start).cost;
  }

  /** A* over whole routes without loops, and not over nodes: a dearer way to a node may meet less traffic after it. */
  private search(leg: PaperLeg, startSeconds: number, traffic: PaperTraffic, count: number): Route[] {
    const leastToGo = this.emptyRoadCostsTo(leg);
    const labels: Label[] = [{ node: leg.from, atSeconds: startSeconds, cost: 0 }];
    const passes = new Map<string, number>();
    const found: Route[] = [];
    const open = new MinHeap();
    open.push(0, 0);
    while (open.size > 0 && found.length < count) {
      const label = labels[open.pop()];
      if (labels.length > EXACT_SEARCH_LABELS) {
        const passed = passes.get(label.node) ?? 0;
        if (passed === count) continue;
        passes.set(label.node, passed + 1);
      }
      if (label.node === leg.to) {
        found.push(routeOf(label));
        continue;
      }
      for (const arc of this.network.exits(label.node)) {
        const toGo = leastToGo.costs[arc.toIndex];
        if (toGo === Infinity || !leg.profile.mayDrive(arc) || hasVisited(label, arc.to)) continue;
        const next = this.extend(label, arc, leg, traffic);
        open.push(next.cost + toGo * TIE_BREAK, labels.push(next) - 1);
      }
    }
    return found;
  }

  private extend(label: Label, arc: Arc, driver: RoadUser, traffic: PaperTraffic): Label {
    return {
      node: arc.to,
      atSeconds: label.atSeconds + driver.profile.seconds[arc.index],
      cost: label.cost + this.cost.inTraffic(arc, driver, label.atSeconds, traffic),
      reachedBy: { arc, label },
    };
  }

  private emptyRoadCostsTo({ to, profile }: PaperLeg): RouteTree {
    return cached(
      this.emptyRoadCosts,
      `${profile.index} ${to}`,
      () =>
        new RouteTree(this.network, to, (arc) =>
          profile.mayDrive(arc) ? this.cost.onEmptyRoad(arc, profile) : Infinity,
        ),
    );
  }
}

function hasVisited(last: Label, node: string): boolean {
  let label: Label | undefined = last;
  while (label && label.node !== node) label = label.reachedBy?.label;
  return label !== undefined;
}

function routeOf(last: Label): Route {
  const arcs: Arc[] = [];
  for (let step = last.reachedBy; step; step = step.label.reachedBy) arcs.push(step.arc);
  return arcs.reverse();
}

function cached<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  if (!values.has(key)) values.set(key, make());
  return values.get(key)!;
}
