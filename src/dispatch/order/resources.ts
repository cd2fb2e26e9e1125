// Each kind of conflict is prevented by one kind of resource that vehicles take in turn.
import { roundUpToStep } from '../../model/driving';
import type { Network } from '../../model/network';
import type { Rules, Segment } from '../../model/scenario';

export interface Resource {
  id: number;
  /**
   * Taken in turn. `queue`: an arc, left in the order entered. `room`: a segment's or node's capacity. `junction`: one
   * vehicle at a time. `after`: stands for the order of work, and is held by nobody.
   *
   * In pairs, each taken only while its opposite is empty. `side`: the two directions of a block. `spot`: passing a plain
   * node, and staying there. `alone`: sharing a segment, and having it to oneself. `zone`: traffic, and an activity.
   */
  kind: 'queue' | 'room' | 'junction' | 'after' | 'side' | 'spot' | 'alone' | 'zone';
  capacity: number;
  /** On the time step, so that times which keep it still do when they are rounded. */
  clearanceSeconds: number;
  opposite?: Resource;
  /** For a side that is there only while these segments are one single lane. */
  narrowing?: { untilSeconds: number; segments: Segment[] };
}

export const AFTER: Resource = { id: -1, kind: 'after', capacity: Infinity, clearanceSeconds: 0 };

/** What one move gives up and takes. */
export interface Claims {
  frees: Resource[];
  takes: Resource[];
  /** What is taken and given up at once. */
  crosses?: Resource;
}

/** The moves that can be made at one node, between one road and the next. */
export interface Turn {
  arrive: Claims;
  depart: Claims;
  pass: Claims;
}

export class Resources {
  count = 0;
  private readonly atNodes = new Map<string, Resource>();

  constructor(
    network: Network,
    private readonly rules: Rules,
  ) {
    for (const { id, wide } of network.nodes) {
      const capacity = network.standingCapacity(id);
      if (network.isJunction(id))
        this.atNodes.set(id, this.add('junction', 1, rules.junctionClearanceSeconds));
      else if (capacity < Infinity) this.atNodes.set(id, this.room(capacity));
      else if (network.isThroughNode(id) && !wide) this.atNodes.set(id, this.pair('spot')[0]);
    }
  }

  /** What a vehicle that stands at a node takes. */
  at(node: string): Resource | undefined {
    return this.atNodes.get(node);
  }

  queue(): Resource {
    return this.add('queue', Infinity, this.rules.followingGapSeconds);
  }

  room(capacity: number): Resource {
    return this.add('room', capacity, 0);
  }

  pair(kind: 'side' | 'spot' | 'alone' | 'zone', narrowing?: Resource['narrowing']): [Resource, Resource] {
    const seconds = kind === 'side' ? this.rules.opposingClearanceSeconds : 0;
    const [a, b] = [0, 1].map(() => this.add(kind, Infinity, seconds));
    return [Object.assign(a, { opposite: b, narrowing }), Object.assign(b, { opposite: a, narrowing })];
  }

  private add(kind: Resource['kind'], capacity: number, seconds: number): Resource {
    const clearanceSeconds = roundUpToStep(seconds, this.rules.timeStepSeconds);
    return { id: this.count++, kind, capacity, clearanceSeconds, opposite: undefined, narrowing: undefined };
  }
}

/**
 * At a trip's first and last node, `inward` or `onward` is what the vehicle holds while it rests there. A zone that both
 * have is kept all along, and so is a side while it drives on. With `staysInBlock`, a vehicle that stands here keeps its side too.
 * With `needsRoom` it needs a free place even if it does not stand, as it does to turn at a face.
 */
export function turnBetween(
  inward: Resource[],
  place: Resource | undefined,
  onward: Resource[],
  { staysInBlock, isEnd, needsRoom }: { staysInBlock: boolean; isEnd: boolean; needsRoom?: boolean },
): Turn {
  const notKept = (other: Resource[]) => (resource: Resource) =>
    !other.includes(resource) || !(resource.kind === 'zone' || (resource.kind === 'side' && !isEnd));
  const isCrossed =
    place && (needsRoom || place.kind !== 'room') && !inward.includes(place) && !onward.includes(place);
  const frees = inward.filter(notKept(onward));
  const takes = onward.filter(notKept(inward));
  const freedLate = staysInBlock ? frees.filter(({ kind }) => kind === 'side') : [];
  const standing = place ? [place] : [];
  return {
    arrive: {
      frees: frees.filter((resource) => !freedLate.includes(resource)),
      takes: standing,
      crosses: undefined,
    },
    depart: { frees: [...standing, ...freedLate], takes, crosses: undefined },
    pass: { frees, takes, crosses: isCrossed ? place : undefined },
  };
}

export function claimsOf(turn: Turn, { event, end }: { event: number; end: number }): Claims {
  return end - event === 2 ? turn.pass : event % 2 === 0 ? turn.arrive : turn.depart;
}

/** The resource whose holders keep a vehicle from taking this one. */
export function rivalOf(resource: Resource): Resource {
  return resource.opposite ?? resource;
}
