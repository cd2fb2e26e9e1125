import { grown } from '../../../model/collections';

const FIRST_ROOM = 8;
const NEAR_THE_END = 8;

/** For each resource, who uses it in what order. A use is named by the event that begins it. */
export class UseOrders {
  /** All orders in one array: a resource's is `size` long from its `base`. */
  uses: Int32Array;
  readonly base: Int32Array;
  readonly size: Int32Array;
  /** How many uses, from the first, nobody may go ahead of. */
  readonly fixedCount: Int32Array;
  private readonly room: Int32Array;
  private taken: number;

  constructor(resourceCount: number) {
    this.taken = resourceCount * FIRST_ROOM;
    this.uses = new Int32Array(this.taken);
    this.base = Int32Array.from({ length: resourceCount }, (_, resource) => resource * FIRST_ROOM);
    this.size = new Int32Array(resourceCount);
    this.fixedCount = new Int32Array(resourceCount);
    this.room = new Int32Array(resourceCount).fill(FIRST_ROOM);
  }

  /** The use at a place, or 0 (no event) off either end. */
  at(resource: number, place: number): number {
    return place >= 0 && place < this.size[resource] ? this.uses[this.base[resource] + place] : 0;
  }

  /** The first open place whose use begins after a time. */
  placeAfter(resource: number, seconds: number, times: Int32Array): number {
    const { uses } = this;
    const base = this.base[resource];
    let low = this.fixedCount[resource];
    let high = this.size[resource];
    // Most searches are for a time near the end of a long order.
    const nearEnd = Math.max(low, high - NEAR_THE_END);
    if (nearEnd < high && times[uses[base + nearEnd]] <= seconds) low = nearEnd + 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (times[uses[base + middle]] > seconds) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  placeOf(resource: number, use: number): number {
    return this.uses.indexOf(use, this.base[resource]) - this.base[resource];
  }

  insert(resource: number, place: number, use: number): void {
    if (this.size[resource] === this.room[resource]) this.moveToMoreRoom(resource);
    const { uses } = this;
    const base = this.base[resource];
    for (let at = base + this.size[resource]++; at > base + place; at--) uses[at] = uses[at - 1];
    uses[base + place] = use;
  }

  /** Gives the place that the use had. */
  remove(resource: number, use: number): number {
    const { uses } = this;
    const base = this.base[resource];
    let place = --this.size[resource];
    for (let moved = uses[base + place]; moved !== use;) {
      const before = uses[base + --place];
      uses[base + place] = moved;
      moved = before;
    }
    return place;
  }

  renumber(numbers: Int32Array): void {
    const { uses } = this;
    for (let at = 0; at < this.taken; at++) uses[at] = numbers[uses[at]];
  }

  private moveToMoreRoom(resource: number): void {
    const room = (this.room[resource] *= 2);
    if (this.taken + room > this.uses.length) this.uses = grown(this.uses, 2 * (this.taken + room));
    const base = this.base[resource];
    this.uses.copyWithin(this.taken, base, base + this.size[resource]);
    this.base[resource] = this.taken;
    this.taken += room;
  }
}
