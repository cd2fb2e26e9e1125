// A traffic light at each end of each block. A green is a lease: it runs out unless it is renewed, so a light that
// hears nothing goes red, and the other end waits until it has run out, heard or not.
import type { Instruction, VehicleState } from '../../dispatch/outputs';
import type { Block } from '../../model/blocks';
import type { Network } from '../../model/network';
import type { Green } from '../../store/shifts/shifts';

const GREEN_SECONDS = 5;
const RENEW_BELOW_SECONDS = 3;
/** For a message on its way to a light, and for the fix of a vehicle that entered at the last moment. */
const MARGIN_SECONDS = 3;

/** Where a light stands, and the next node of the way in that it guards. */
export interface LightPlace {
  node: string;
  toward: string;
}

export function lightPlacesOf(network: Network): LightPlace[] {
  const blocks = new Set(network.segments.flatMap((segment) => network.blockPlace(segment)?.block ?? []));
  return [...blocks].flatMap(({ nodes }) => [
    { node: nodes[0], toward: nodes[1] },
    { node: nodes.at(-1)!, toward: nodes.at(-2)! },
  ]);
}

export const lightKeyOf = ({ node, toward }: LightPlace): string => JSON.stringify([node, toward]);

/** A block, one way. */
interface Passage {
  block: Block;
  isForward: boolean;
}

const keyOf = (block: Block, isForward: boolean): number => 2 * block.index + Number(isForward);

export class Lights {
  private greens = new Map<number, Green>();
  /** By passage: when its last green runs out, even where it has been turned red since. */
  private readonly leasedUntil = new Map<number, number>();
  private readonly startLeaseSeconds: number;

  /** Any light may still hold a green from the server or the shift before. */
  constructor(
    private readonly network: Network,
    nowSeconds: number,
  ) {
    this.startLeaseSeconds = nowSeconds + GREEN_SECONDS;
  }

  /** A light is green while a vehicle that may enter is coming up to it, and none is inside coming the other way. */
  update(
    vehicles: readonly VehicleState[],
    instructionOf: (vehicleId: string) => Instruction | undefined,
    nowSeconds: number,
  ): Green[] {
    const used = new Set<number>();
    const wanted = new Map<number, LightPlace & Passage & { vehicleIds: string[] }>();
    for (const vehicle of vehicles) {
      const instruction = instructionOf(vehicle.vehicleId);
      for (const { block, isForward } of this.passagesAt(vehicle, instruction))
        used.add(keyOf(block, isForward));
      const entry = instruction && this.entryOf(vehicle, instruction);
      if (!entry) continue;
      const key = keyOf(entry.block, entry.isForward);
      wanted.set(key, { ...entry, vehicleIds: [...(wanted.get(key)?.vehicleIds ?? []), vehicle.vehicleId] });
    }

    const greens = new Map<number, Green>();
    for (const [key, { node, toward, vehicleIds, block, isForward }] of wanted) {
      const opposite = keyOf(block, !isForward);
      if (
        used.has(opposite) ||
        nowSeconds < (this.leasedUntil.get(opposite) ?? this.startLeaseSeconds) + MARGIN_SECONDS
      )
        continue;
      const heldSeconds = this.greens.get(key)?.untilSeconds ?? -Infinity;
      const untilSeconds =
        heldSeconds - nowSeconds < RENEW_BELOW_SECONDS ? nowSeconds + GREEN_SECONDS : heldSeconds;
      greens.set(key, { node, toward, vehicleIds, untilSeconds });
      this.leasedUntil.set(key, untilSeconds);
    }
    this.greens = greens;
    return [...greens.values()];
  }

  /** Where it may enter a block, at the node where it is or at the next. */
  private entryOf(
    { place }: VehicleState,
    { route, reachedIndex, mayLeave, hold }: Instruction,
  ): (LightPlace & Passage) | undefined {
    if (hold?.reason === 'allStopped') return undefined;
    const index = Math.max(0, reachedIndex) + Number(place !== undefined && 'from' in place);
    // From a node, it may come up to the next light with no fix in between.
    for (const at of place && 'from' in place ? [index] : [index, index + 1]) {
      const [node, toward] = route.slice(at);
      const passage = at <= mayLeave && toward !== undefined && this.passageOf(node, toward);
      if (passage && passage.block.nodes.at(passage.isForward ? 0 : -1) === node)
        return { node, toward, ...passage };
    }
    return undefined;
  }

  /** One whose direction is not known is taken to go both ways. */
  private passagesAt({ place }: VehicleState, instruction?: Instruction): Passage[] {
    if (!place) return [];
    if ('from' in place) return [this.passageOf(place.from, place.to) ?? []].flat();
    const blocks = this.network
      .touching(place.node)
      .map((segment) => this.network.blockPlace(segment)?.block);
    const [block] = blocks;
    if (!block || !block.nodes.slice(1, -1).includes(place.node)) return [];
    const [node, next] = instruction?.route.slice(instruction.reachedIndex) ?? [];
    const onward = node === place.node && next !== undefined && this.passageOf(node, next);
    return onward ? [onward] : [true, false].map((isForward) => ({ block, isForward }));
  }

  private passageOf(from: string, to: string): Passage | undefined {
    const segment = this.network.segmentBetween(from, to);
    const place = segment && this.network.blockPlace(segment);
    return place && { block: place.block, isForward: place.forwardFrom === from };
  }
}
