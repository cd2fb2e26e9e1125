// Why the tunnel never locks up: a move is made only if everyone could still finish afterwards, one at a time.
import { atNode, isOnStep, nodeAhead, onStep, type Journey, type Step } from './journey';
import { hasOther, type Blockers, type Roads } from './roads';

/** A vehicle drives on to a place while all others stand. */
export interface Turn {
  journey: Journey;
  place: number;
}

export class WayOut {
  /** Taken in this order, they bring every trip under way to its end. */
  private turns: Turn[] = [];

  constructor(private readonly roads: Roads) {}

  /** A move that is sure to leave a way out. */
  nextMove(): Turn | undefined {
    while (this.turns.length > 0 && this.turns[0].journey.place >= this.turns[0].place) this.turns.shift();
    if (this.turns.length === 0) return undefined;
    const { journey, place } = this.turns[0];
    const node = nodeAhead(journey.place);
    const stays = isOnStep(journey.place) && (place === atNode(node) || journey.stopAt.includes(node));
    return { journey, place: stays ? atNode(node) : onStep(node) };
  }

  /**
   * Those that a vehicle would be locked up with at a place. Where there are none, the move must be made, as the way out
   * now starts from there. Only those that it meets are looked at: with them gone, the old way out serves the rest.
   */
  lockedUpWith(journey: Journey, place: number): Blockers {
    this.turns = this.turns.filter((turn) => turn.journey.place < turn.place);
    const kept = this.untouchedTurns(journey, place);
    const next = this.turns.at(kept);
    if (next?.journey === journey && journey.place < place && place <= next.place) return undefined;

    const trial = new Trial(this.roads, journey, place);
    const locked = trial.run(this.turns.slice(0, kept));
    if (locked) return locked;
    this.turns = [...trial.turns, ...this.turns.slice(kept).filter((turn) => !trial.involves(turn.journey))];
    return undefined;
  }

  /** How many of the first turns can be taken as they are, with a vehicle at a new place. */
  private untouchedTurns(journey: Journey, place: number): number {
    const { roads, turns } = this;
    const touched = new Set([journey]);
    for (const step of roads.stepsThrough(journey, place)) {
      if (!isOnStep(place) || step.journey.place < onStep(step.index)) touched.add(step.journey);
    }
    const first = turns.findIndex((turn) => touched.has(turn.journey));
    return first < 0 ? turns.length : first;
  }
}

/** Drives vehicles out in thought, and then puts them back. */
class Trial {
  readonly turns: Turn[] = [];
  /** For each: the first node of its route that is not yet known to be within its reach. */
  private readonly reach = new Map<Journey, number>();
  private readonly undos: (() => void)[] = [];

  constructor(
    private readonly roads: Roads,
    private readonly mover: Journey,
    place: number,
  ) {
    this.undos.push(roads.put(mover, place));
    this.reach.set(mover, 0);
  }

  involves(journey: Journey): boolean {
    return this.reach.has(journey);
  }

  run(firstTurns: readonly Turn[]): Blockers {
    for (const { journey, place } of firstTurns) this.move(journey, place);
    let locked: Blockers;
    for (let inWay = this.driveOut(); inWay && !locked; inWay = this.driveOut()) {
      if (!this.standAside(inWay)) locked = [...inWay].filter((one) => one !== this.mover);
    }
    for (let at = this.undos.length - 1; at >= 0; at--) this.undos[at]();
    return locked;
  }

  /** Drives out all that can go. Where some can't, gives those that are in their way. */
  private driveOut(): Set<Journey> | undefined {
    for (;;) {
      const [turnCount, involvedCount] = [this.turns.length, this.reach.size];
      let inWay: Set<Journey> | undefined;
      for (const journey of this.reach.keys()) {
        if (journey.place === journey.endPlace) continue;
        const blockers = this.firstInWay(journey);
        if (!blockers) this.end(journey);
        else {
          inWay ??= new Set();
          for (const one of blockers) if (one !== journey) inWay.add(this.involve(one));
        }
      }
      if (this.turns.length === turnCount && this.reach.size === involvedCount) return inWay;
    }
  }

  private firstInWay(journey: Journey): Blockers {
    const { roads } = this;
    const { steps, place } = journey;
    let blockers = roads.aheadOf(journey);
    if (blockers) return blockers;
    let node = Math.max(nodeAhead(place), this.reach.get(journey)!);
    for (; ; node++) {
      const isEnd = node === steps.length;
      if (atNode(node) > place) blockers = roads.inWayAt(journey, node, isEnd || !!steps[node - 1].stop);
      if (blockers || isEnd) break;
      const queue = roads.on(steps[node].arc.index);
      blockers = hasOther(queue, journey) ? queue : roads.inWayOn(steps[node]);
      if (blockers) break;
    }
    this.reach.set(journey, node);
    return blockers;
  }

  /** One that parks may take the place that another needs, so those who are to call there must be looked at too. */
  private end(journey: Journey): void {
    const { roads } = this;
    this.move(journey, journey.endPlace);
    if (!roads.isLimitedParking(journey.steps.at(-1)!.arc.toIndex)) return;
    for (const step of roads.stepsThrough(journey, journey.place)) this.involve(step.journey);
    this.lookAgainAt(journey);
  }

  /** Moves one of them on to its next passing place: out of a single lane first, and one that gives way first. */
  private standAside(inWay: Set<Journey>): boolean {
    const involvedCount = this.reach.size;
    const urgency = ({ steps, place }: Journey): number => {
      const { arc, rank } = steps[place >> 1];
      return isOnStep(place) && this.roads.isSingleLane(arc) ? rank : Infinity;
    };
    for (const journey of [...inWay].sort((a, b) => urgency(a) - urgency(b) || 0)) {
      const place = this.passingPlace(journey);
      if (place === undefined) continue;
      this.move(journey, place);
      this.lookAgainAt(journey);
      return true;
    }
    // A bay that was wanted may have been full of vehicles that can leave it.
    return this.reach.size > involvedCount;
  }

  private passingPlace(journey: Journey): number | undefined {
    const { roads } = this;
    const { steps, place } = journey;
    if (roads.aheadOf(journey)) return undefined;
    for (let node = nodeAhead(place); node < steps.length; node++) {
      const step = steps[node];
      if (atNode(node) > place) {
        const { stop } = steps[node - 1];
        if ((stop || roads.isBay[step.arc.fromIndex]) && !roads.inWayAt(journey, node, true))
          return atNode(node);
        if (stop || roads.inWayAt(journey, node, false)) return undefined;
        for (const one of roads.standingAt(step.arc.fromIndex)) this.involve(one);
      }
      if (roads.inWayOn(step)) return undefined;
      if (roads.isClearOfOncoming(step)) return onStep(node);
      if (hasOther(roads.on(step.arc.index), journey)) return undefined;
    }
    return undefined;
  }

  private move(journey: Journey, place: number): void {
    this.undos.push(this.roads.put(journey, place));
    this.turns.push({ journey, place });
  }

  private involve(journey: Journey): Journey {
    if (!this.reach.has(journey)) this.reach.set(journey, 0);
    return journey;
  }

  /** Those whose way leads past where a vehicle has gone must look at it again. */
  private lookAgainAt(journey: Journey): void {
    for (const step of this.roads.stepsThrough(journey, journey.place)) {
      if (step.index < (this.reach.get(step.journey) ?? 0)) this.reach.set(step.journey, step.index);
    }
  }
}
