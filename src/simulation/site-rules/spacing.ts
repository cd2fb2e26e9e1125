// The least times between two vehicles: at a junction, in a single lane, and one behind the other.
import type { Arc } from '../../model/network';
import type { Rules, Vehicle } from '../../model/scenario';
import type { RoadState } from './road-state';

/** When something was last used. A vehicle keeps no clearance from itself. */
class LastUse {
  private by?: Vehicle;
  private seconds = -Infinity;
  private othersSeconds = -Infinity;

  note(vehicle: Vehicle, seconds: number): void {
    if (vehicle !== this.by) this.othersSeconds = this.seconds;
    this.by = vehicle;
    this.seconds = seconds;
  }

  byOtherThan(vehicle: Vehicle): number {
    return vehicle === this.by ? this.othersSeconds : this.seconds;
  }
}

export class Spacing {
  private readonly entries: LastUse[];
  private readonly exits: LastUse[];
  private readonly visits: LastUse[];

  constructor(
    private readonly rules: Rules,
    private readonly roads: RoadState,
  ) {
    const { arcs, nodes } = roads.network;
    this.entries = arcs.map(() => new LastUse());
    this.exits = arcs.map(() => new LastUse());
    this.visits = nodes.map(() => new LastUse());
  }

  /** The earliest time for a move that leaves one arc, enters another, or both. */
  earliestSeconds(vehicle: Vehicle, left: Arc | undefined, entered: Arc | undefined): number {
    const { followingGapSeconds, junctionClearanceSeconds, opposingClearanceSeconds } = this.rules;
    const node = left?.toIndex ?? entered!.fromIndex;
    let seconds = this.roads.isJunction[node]
      ? this.visits[node].byOtherThan(vehicle) + junctionClearanceSeconds
      : -Infinity;
    if (left) seconds = Math.max(seconds, this.exits[left.index].byOtherThan(vehicle) + followingGapSeconds);
    if (!entered) return seconds;
    for (const other of this.roads.oncoming[entered.index])
      seconds = Math.max(seconds, this.exits[other].byOtherThan(vehicle) + opposingClearanceSeconds);
    return Math.max(seconds, this.entries[entered.index].byOtherThan(vehicle) + followingGapSeconds);
  }

  note(vehicle: Vehicle, left: Arc | undefined, entered: Arc | undefined, seconds: number): void {
    this.visits[left?.toIndex ?? entered!.fromIndex].note(vehicle, seconds);
    if (left) this.exits[left.index].note(vehicle, seconds);
    if (entered) this.entries[entered.index].note(vehicle, seconds);
  }
}
