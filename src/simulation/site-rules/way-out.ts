// Why the tunnel never locks up: a move is made only if everyone could still finish afterwards, one at a time.
import { atNode, isOnHop, nodeAhead, onHop, type Outing } from './outing';
import { hasOther, type Blockers, type RoadState } from './road-state';

/** A vehicle drives on to a place while all others stand. */
export interface TurnToDrive {
  outing: Outing;
  place: number;
}

export class WayOut {
  /** Taken in this order, they bring every trip under way to its end. */
  private turns: TurnToDrive[] = [];

  constructor(private readonly roads: RoadState) {}

  /** A move that is sure to leave a way out. */
  nextMove(): TurnToDrive | undefined {
    while (this.turns.length > 0 && this.turns[0].outing.place >= this.turns[0].place) this.turns.shift();
    if (this.turns.length === 0) return undefined;
    const { outing, place } = this.turns[0];
    const node = nodeAhead(outing.place);
    const stays = isOnHop(outing.place) && (place === atNode(node) || outing.stopAt.includes(node));
    return { outing, place: stays ? atNode(node) : onHop(node) };
  }

  /**
   * Those that a vehicle would be locked up with at a place. Where there are none, the move must be made, as the way out
   * now starts from there. Only those that it meets are looked at: with them gone, the old way out serves the rest.
   */
  lockedUpWith(outing: Outing, place: number): Blockers {
    this.turns = this.turns.filter((turn) => turn.outing.place < turn.place);
    const kept = this.untouchedTurns(outing, place);
    const next = this.turns.at(kept);
    if (next?.outing === outing && outing.place < place && place <= next.place) return undefined;

    const trial = new Trial(this.roads, outing, place);
    const locked = trial.run(this.turns.slice(0, kept));
    if (locked) return locked;
    this.turns = [...trial.turns, ...this.turns.slice(kept).filter((turn) => !trial.involves(turn.outing))];
    return undefined;
  }

  /** How many of the first turns can be taken as they are, with a vehicle at a new place. */
  private untouchedTurns(outing: Outing, place: number): number {
    const { roads, turns } = this;
    const touched = new Set([outing]);
    for (const hop of roads.hopsThrough(outing, place)) {
      if (!isOnHop(place) || hop.outing.place < onHop(hop.index)) touched.add(hop.outing);
    }
    const first = turns.findIndex((turn) => touched.has(turn.outing));
    return first < 0 ? turns.length : first;
  }
}

/** Drives vehicles out in thought, and then puts them back. */
class Trial {
  readonly turns: TurnToDrive[] = [];
  /** For each: the first node of its route that is not yet known to be within its reach. */
  private readonly reach = new Map<Outing, number>();
  private readonly undos: (() => void)[] = [];

  constructor(
    private readonly roads: RoadState,
    private readonly mover: Outing,
    place: number,
  ) {
    this.undos.push(roads.put(mover, place));
    this.reach.set(mover, 0);
  }

  involves(outing: Outing): boolean {
    return this.reach.has(outing);
  }

  run(firstTurns: readonly TurnToDrive[]): Blockers {
    for (const { outing, place } of firstTurns) this.move(outing, place);
    let locked: Blockers;
    for (let inWay = this.driveOut(); inWay && !locked; inWay = this.driveOut()) {
      if (!this.standAside(inWay)) locked = [...inWay].filter((one) => one !== this.mover);
    }
    for (let at = this.undos.length - 1; at >= 0; at--) this.undos[at]();
    return locked;
  }

  /** Drives out all that can go. Where some can't, gives those that are in their way. */
  private driveOut(): Set<Outing> | undefined {
    for (;;) {
      const [turnCount, involvedCount] = [this.turns.length, this.reach.size];
      let inWay: Set<Outing> | undefined;
      for (const outing of this.reach.keys()) {
        if (outing.place === outing.endPlace) continue;
        const blockers = this.firstInWay(outing);
        if (!blockers) this.end(outing);
        else {
          inWay ??= new Set();
          for (const one of blockers) if (one !== outing) inWay.add(this.involve(one));
        }
      }
      if (this.turns.length === turnCount && this.reach.size === involvedCount) return inWay;
    }
  }

  private firstInWay(outing: Outing): Blockers {
    const { roads } = this;
    const { hops, place } = outing;
    let blockers = roads.aheadOf(outing);
    if (blockers) return blockers;
    let node = Math.max(nodeAhead(place), this.reach.get(outing)!);
    for (; ; node++) {
      const isEnd = node === hops.length;
      if (atNode(node) > place) blockers = roads.inWayAt(outing, node, isEnd || !!hops[node - 1].stop);
      if (blockers || isEnd) break;
      const queue = roads.on(hops[node].arc.index);
      blockers = hasOther(queue, outing) ? queue : roads.inWayOn(hops[node]);
      if (blockers) break;
    }
    this.reach.set(outing, node);
    return blockers;
  }

  /** One that parks may take the place that another needs, so those who are to call there must be looked at too. */
  private end(outing: Outing): void {
    const { roads } = this;
    this.move(outing, outing.endPlace);
    if (!roads.isLimitedParking(outing.hops.at(-1)!.arc.toIndex)) return;
    for (const hop of roads.hopsThrough(outing, outing.place)) this.involve(hop.outing);
    this.lookAgainAt(outing);
  }

  /** Moves one of them on to its next passing place: out of a single lane first, and one that gives way first. */
  private standAside(inWay: Set<Outing>): boolean {
    const involvedCount = this.reach.size;
    const urgency = ({ hops, place }: Outing): number => {
      const { arc, rank } = hops[place >> 1];
      return isOnHop(place) && this.roads.isSingleLane(arc) ? rank : Infinity;
    };
    for (const outing of [...inWay].sort((a, b) => urgency(a) - urgency(b) || 0)) {
      const place = this.passingPlace(outing);
      if (place === undefined) continue;
      this.move(outing, place);
      this.lookAgainAt(outing);
      return true;
    }
    // A bay that was wanted may have been full of vehicles that can leave it.
    return this.reach.size > involvedCount;
  }

  private passingPlace(outing: Outing): number | undefined {
    const { roads } = this;
    const { hops, place } = outing;
    if (roads.aheadOf(outing)) return undefined;
    for (let node = nodeAhead(place); node < hops.length; node++) {
      const hop = hops[node];
      if (atNode(node) > place) {
        const { stop } = hops[node - 1];
        if ((stop || roads.isBay[hop.arc.fromIndex]) && !roads.inWayAt(outing, node, true))
          return atNode(node);
        if (stop || roads.inWayAt(outing, node, false)) return undefined;
        for (const one of roads.standingAt(hop.arc.fromIndex)) this.involve(one);
      }
      if (roads.inWayOn(hop)) return undefined;
      if (roads.isClearOfOncoming(hop)) return onHop(node);
      if (hasOther(roads.on(hop.arc.index), outing)) return undefined;
    }
    return undefined;
  }

  private move(outing: Outing, place: number): void {
    this.undos.push(this.roads.put(outing, place));
    this.turns.push({ outing, place });
  }

  private involve(outing: Outing): Outing {
    if (!this.reach.has(outing)) this.reach.set(outing, 0);
    return outing;
  }

  /** Those whose way leads past where a vehicle has gone must look at it again. */
  private lookAgainAt(outing: Outing): void {
    for (const hop of this.roads.hopsThrough(outing, outing.place)) {
      if (hop.index < (this.reach.get(hop.outing) ?? 0)) this.reach.set(hop.outing, hop.index);
    }
  }
}
