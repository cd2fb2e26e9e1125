// Each kind of conflict is prevented by one kind of resource that vehicles take in turn.
import { roundUpToStep } from '../../model/driving';
import type { Network } from '../../model/network';
import type { Restriction } from '../../model/restriction';
import type { Rules } from '../../model/scenario';

export interface Resource {
  id: number;
  /**
   * `queue`: one direction of a segment, left in the order entered. `side`: one direction of a block, taken only while
   * the opposite one is empty. `room`: a segment's or node's capacity. `junction`: one vehicle at a time.
   */
  kind: 'queue' | 'side' | 'room' | 'junction';
  capacity: number;
  /** On the time step, so that times which keep it still do when they are rounded. */
  clearanceSeconds: number;
  opposite?: Resource;
  /** For a side that is there only while a segment is narrowed. */
  narrowing?: Restriction;
}

/** What one move gives up and takes. */
export interface Claims {
  frees: Resource[];
  takes: Resource[];
  /** A junction that is taken and given up at once. */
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
    for (const { id } of network.nodes) {
      const capacity = network.standingCapacity(id);
      if (network.isJunction(id))
        this.atNodes.set(id, this.add('junction', 1, rules.junctionClearanceSeconds));
      else if (capacity < Infinity) this.atNodes.set(id, this.room(capacity));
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

  sides(narrowing?: Restriction): [Resource, Resource] {
    const [a, b] = [0, 1].map(() => this.add('side', Infinity, this.rules.opposingClearanceSeconds));
    return [Object.assign(a, { opposite: b, narrowing }), Object.assign(b, { opposite: a, narrowing })];
  }

  private add(kind: Resource['kind'], capacity: number, seconds: number): Resource {
    const clearanceSeconds = roundUpToStep(seconds, this.rules.timeStepSeconds);
    return { id: this.count++, kind, capacity, clearanceSeconds, opposite: undefined, narrowing: undefined };
  }
}

/** A side that both roads have is kept all along. With `staysInBlock`, a vehicle that stands here keeps its side too. */
export function turnBetween(
  inward: Resource[],
  place: Resource | undefined,
  onward: Resource[],
  staysInBlock: boolean,
): Turn {
  const notKept = (other: Resource[]) => (resource: Resource) =>
    resource.kind !== 'side' || !other.includes(resource);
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
    pass: { frees, takes, crosses: place?.kind === 'junction' ? place : undefined },
  };
}

export function claimsOf(turn: Turn, { event, end }: { event: number; end: number }): Claims {
  return end - event === 2 ? turn.pass : event % 2 === 0 ? turn.arrive : turn.depart;
}

/** The resource whose holders keep a vehicle from taking this one. */
export function rivalOf(resource: Resource): Resource {
  return resource.opposite ?? resource;
}
