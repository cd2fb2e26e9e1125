import { append } from '../../model/collections';

/**
 * Sets of choices that can't all be made. Each is watched through its first two, which are kept to be choices that are
 * not made, so that it costs nothing until only one is left.
 */
export class Nogoods {
  private readonly watchers = new Map<number, number[][]>();

  /** `made` is by choice: 1, −1 where its opposite `choice ^ 1` is made, or else 0. It is read as it changes. */
  constructor(
    private readonly made: Int8Array,
    private readonly force: (choice: number, nogood: number[]) => void,
  ) {}

  /** All of it but the first must be made, and the second the latest. */
  add(nogood: number[]): void {
    for (const choice of nogood.slice(0, 2)) this.watch(choice, nogood);
    this.force(nogood[0] ^ 1, nogood);
  }

  /** For a choice that was just made. It forces what follows, or gives a nogood that is now made whole. */
  brokenBy(choice: number): number[] | undefined {
    const { made } = this;
    const watching = this.watchers.get(choice);
    for (let at = (watching?.length ?? 0) - 1; at >= 0; at--) {
      const nogood = watching![at];
      if (nogood[0] === choice) [nogood[0], nogood[1]] = [nogood[1], choice];
      if (made[nogood[0]] < 0) continue;
      const open = nogood.findIndex((other, place) => place >= 2 && made[other] <= 0);
      if (open >= 0) {
        [nogood[1], nogood[open]] = [nogood[open], choice];
        this.watch(nogood[1], nogood);
        watching![at] = watching!.at(-1)!;
        watching!.pop();
      } else if (made[nogood[0]] === 0) {
        this.force(nogood[0] ^ 1, nogood);
      } else {
        return nogood;
      }
    }
    return undefined;
  }

  private watch(choice: number, nogood: number[]): void {
    append(this.watchers, choice, nogood);
  }
}
