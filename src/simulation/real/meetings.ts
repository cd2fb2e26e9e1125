// Meetings, counted from where vehicles truly are. Nothing here knows what dispatch believes.
import type { Block } from '../../model/blocks';
import { append } from '../../model/collections';
import type { Arc, Network } from '../../model/network';
import type { Truck } from './truck';

/** A vehicle that is turning in to a bay, site, portal or parking place is out of the way from this far before it. */
const MOUTH_METERS = 5;

export interface TrueMeeting {
  /** `headOn`: they face each other in a single lane. `junction`: both are on it. `standing`: one is parked in the way. */
  kind: 'headOn' | 'junction' | 'standing';
  atSeconds: number;
  /** The nearest node. */
  node: string;
  vehicleIds: string[];
}

/** A vehicle's part in a block, with the place of its rear from the block's first node. */
interface Body {
  truck: Truck;
  forward: boolean;
  rearMeters: number;
}

export class Meetings {
  readonly found: TrueMeeting[] = [];
  /** Those that last, so that each counts once. */
  private lasting = new Set<string>();

  constructor(private readonly network: Network) {}

  look(trucks: readonly Truck[], atSeconds: number): void {
    const before = this.lasting;
    this.lasting = new Set();
    const meet = (kind: TrueMeeting['kind'], node: string, ...pair: Truck[]): void => {
      const vehicleIds = pair.map(({ vehicle }) => vehicle.id).sort();
      const key = JSON.stringify(vehicleIds);
      if (!before.has(key) && !this.lasting.has(key)) this.found.push({ kind, atSeconds, node, vehicleIds });
      this.lasting.add(key);
    };

    const blocks = new Map<Block, Body[]>();
    const junctions = new Map<string, { truck: Truck; inward: Arc }[]>();
    for (const truck of trucks) {
      for (const { arc, rearMeters, isFront } of partsOf(truck)) {
        if (!isFront && this.network.isJunction(arc.to)) append(junctions, arc.to, { truck, inward: arc });
        const isTurningIn =
          isFront &&
          truck.standsNext &&
          truck.leftMeters <= MOUTH_METERS &&
          this.network.node(arc.to).kind !== 'plain';
        if (isTurningIn) break;
        const place = this.network.blockPlace(arc.segment);
        if (!place) continue;
        const { segments } = place.block;
        const forward = arc.from === place.forwardFrom;
        const startMeters = segments
          .slice(0, segments.indexOf(arc.segment))
          .reduce((sum, one) => sum + one.lengthMeters, 0);
        append(blocks, place.block, {
          truck,
          forward,
          rearMeters: startMeters + (forward ? rearMeters : arc.segment.lengthMeters - rearMeters),
        });
      }
      for (const node of truck.reached) {
        if (
          truck.trail[0]?.segment.lanes !== 1 ||
          this.network.node(node).kind !== 'plain' ||
          this.network.node(node).wide
        )
          continue;
        for (const other of trucks)
          if (other !== truck && !other.arc && other.node === node && (other.orders?.mayLeave ?? -1) < 0)
            meet('standing', node, truck, other);
      }
    }
    for (const bodies of blocks.values()) {
      for (const a of bodies)
        for (const b of bodies)
          if (a.forward && !b.forward && a.truck !== b.truck && a.rearMeters < b.rearMeters)
            meet('headOn', nearestNode(a.truck), a.truck, b.truck);
    }
    for (const [node, [a, ...others]] of junctions)
      for (const b of others)
        if (a.inward !== b.inward && a.truck !== b.truck) meet('junction', node, a.truck, b.truck);
  }
}

/** The arcs that it is on, from its front back, each with the offset of its rearmost point there. */
function partsOf({
  arc,
  offsetMeters,
  lengthMeters,
  trail,
}: Truck): { arc: Arc; rearMeters: number; isFront: boolean }[] {
  const parts = arc ? [{ arc, rearMeters: Math.max(0, offsetMeters - lengthMeters), isFront: true }] : [];
  let overhangMeters = lengthMeters - offsetMeters;
  for (const behind of trail) {
    if (overhangMeters <= 0) break;
    parts.push({
      arc: behind,
      rearMeters: Math.max(0, behind.segment.lengthMeters - overhangMeters),
      isFront: false,
    });
    overhangMeters -= behind.segment.lengthMeters;
  }
  return parts;
}

function nearestNode({ arc, node, offsetMeters, leftMeters }: Truck): string {
  return arc && leftMeters < offsetMeters ? arc.to : node!;
}
