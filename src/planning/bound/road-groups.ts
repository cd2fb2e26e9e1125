// Which places every route between two nodes has in common.
import { otherEnd, type Network } from '../../model/network';
import type { Segment } from '../../model/scenario';

interface Branch {
  /** Towards the root of a spanning tree. */
  up?: { segment: Segment; branch: Branch };
  depth: number;
}

/**
 * Segments are in one group where a ring of roads holds both. So where one route goes from a group to another, every
 * route with the same ends passes that node, and every one drives a segment that is alone in its group, the same way.
 */
export class RoadGroups {
  private readonly leaders = new Map<Segment, Segment>();
  private readonly onRings = new Set<Segment>();

  constructor(network: Network) {
    const branches = spanningTrees(network);
    for (const segment of network.segments) {
      let [one, other] = [branches.get(segment.from)!, branches.get(segment.to)!];
      if (one.up?.segment === segment || other.up?.segment === segment) continue;
      // With the tree's way between its ends, it closes a ring.
      while (one !== other) {
        if (one.depth < other.depth) [one, other] = [other, one];
        this.join(one.up!.segment, segment);
        one = one.up!.branch;
      }
    }
  }

  hasWayRound(segment: Segment): boolean {
    return this.onRings.has(segment);
  }

  areOnOneRing(one: Segment, other: Segment): boolean {
    return this.leaderOf(one) === this.leaderOf(other);
  }

  private join(one: Segment, other: Segment): void {
    this.onRings.add(one).add(other);
    if (!this.areOnOneRing(one, other)) this.leaders.set(this.leaderOf(other), this.leaderOf(one));
  }

  private leaderOf(segment: Segment): Segment {
    let leader = segment;
    while (this.leaders.has(leader)) leader = this.leaders.get(leader)!;
    if (leader !== segment) this.leaders.set(segment, leader);
    return leader;
  }
}

function spanningTrees(network: Network): Map<string, Branch> {
  const branches = new Map<string, Branch>();
  for (const { id: root } of network.nodes) {
    if (branches.has(root)) continue;
    branches.set(root, { depth: 0 });
    const queue = [root];
    for (const node of queue) {
      const branch = branches.get(node)!;
      for (const segment of network.touching(node)) {
        const next = otherEnd(segment, node);
        if (branches.has(next)) continue;
        branches.set(next, { up: { segment, branch }, depth: branch.depth + 1 });
        queue.push(next);
      }
    }
  }
  return branches;
}
