const STOP = 0;
const ROUND = 1;

/** Seconds on a clock that all threads of the process share, and that never goes back. */
export function sharedClockSeconds(): number {
  return Number(process.hrtime.bigint()) / 1e9;
}

/** Signals to threads that are too busy to read messages. */
export class SharedState {
  private readonly cells: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(buffer);
  }

  get isStopped(): boolean {
    return Atomics.load(this.cells, STOP) === 1;
  }

  stop(): void {
    Atomics.store(this.cells, STOP, 1);
    this.endRound();
  }

  endRound(): void {
    Atomics.add(this.cells, ROUND, 1);
    Atomics.notify(this.cells, ROUND);
  }

  /** Blocks until the round with this number, counted from 0, has ended, or the search is stopped. */
  awaitEndOfRound(round: number): void {
    // A quick thread can be here before the call that ends the round before has woken anyone, and is then woken too.
    while (!this.isStopped && Atomics.wait(this.cells, ROUND, round) !== 'not-equal');
  }
}
