import type { Claims, Resource } from './resources';

const NOBODY: readonly string[] = [];

/** Which vehicles hold each resource, at one point of a sequence of moves. */
export class Occupancy {
  private readonly holders: (string[] | undefined)[];

  constructor(resourceCount: number) {
    this.holders = new Array<string[] | undefined>(resourceCount).fill(undefined);
  }

  /** In the order that they came. */
  holdersOf(resource: Resource): readonly string[] {
    return this.holders[resource.id] ?? NOBODY;
  }

  /**
   * Vehicles that bar a move for as long as they all stay where they are, or nothing if it can be made. Narrowings that
   * are over by `atSeconds` don't count.
   */
  blockers({ frees, takes, crosses }: Claims, vehicleId: string, atSeconds: number): string[] | undefined {
    for (const resource of frees) {
      if (resource.kind !== 'queue') continue;
      const leader = this.holdersOf(resource)[0];
      if (leader !== vehicleId) return [leader];
    }
    for (const resource of takes) {
      if ((resource.narrowing?.untilSeconds ?? Infinity) <= atSeconds) continue;
      const rivals = this.rivals(resource, vehicleId);
      if (rivals) return rivals;
    }
    return crosses && this.rivals(crosses, vehicleId);
  }

  /** Vehicles that keep one from taking a resource, or nothing. */
  rivals(resource: Resource, vehicleId: string): string[] | undefined {
    if (resource.opposite) {
      const oncoming = this.holdersOf(resource.opposite).find((holder) => holder !== vehicleId);
      return oncoming === undefined ? undefined : [oncoming];
    }
    const holders = this.holdersOf(resource);
    if (holders.length < resource.capacity) return undefined;
    const others = holders.filter((holder) => holder !== vehicleId);
    return others.length < resource.capacity ? undefined : others;
  }

  /** Makes a move even if it is barred, since vehicles that were out of place have done so. */
  make({ frees, takes }: Claims, vehicleId: string): void {
    for (const resource of frees) {
      const holders = this.listFor(resource);
      const at = holders.indexOf(vehicleId);
      if (at >= 0) holders.splice(at, 1);
    }
    for (const resource of takes) this.listFor(resource).push(vehicleId);
  }

  /** Takes back the last move, which must not have been barred. */
  undo({ frees, takes }: Claims, vehicleId: string): void {
    for (const resource of takes) {
      const holders = this.listFor(resource);
      holders.splice(holders.lastIndexOf(vehicleId), 1);
    }
    for (const resource of frees) this.listFor(resource).unshift(vehicleId);
  }

  private listFor(resource: Resource): string[] {
    return (this.holders[resource.id] ??= []);
  }
}
