// Stores one network's batches. While only this server writes its feed, it keeps the vehicles' present in memory: a batch
// then takes one statement, and the next is worked out meanwhile. That statement does nothing if anyone else has touched
// the feed, and the batch is then stored the long way, under the feed's lock.
import type { Store } from '../../store/store';
import { feedAdvanced, readPresent, writeBatchIfUntouched } from '../../store/telemetry/feed';
import { draftBatch, needsNeighbours, storeBatch } from './store-batch';
import type { CheckedReport, FeedPresent, RouteOf } from './store-batch';

/** Where late fixes or other servers keep coming, reading the present again each time would only add work. */
const LONG_WAY_MS = 1000;

/** It runs ahead of the store by the batch that is being written. `stamp` is that of the last write, if that went well. */
type Remembered = FeedPresent & { stamp?: string };

export class FeedWriter {
  private remembered?: Remembered;
  private forgottenAtMs = -Infinity;

  constructor(
    private readonly store: Store,
    private readonly networkId: string,
    private readonly readRoutes: () => Promise<RouteOf>,
  ) {}

  /** Gives the batch's write. Call those in the order that they were prepared, each once the one before is over. */
  async prepare(reports: CheckedReport[]): Promise<() => Promise<void>> {
    const { store, networkId } = this;
    const theLongWay = (): Promise<void> =>
      store.transaction((transaction) => storeBatch(transaction, networkId, reports));
    const present = this.remembered ?? (await this.recall());
    if (!present) return theLongWay;
    if (needsNeighbours(present, reports)) {
      this.forget();
      return theLongWay;
    }

    const { batch, event, notice } = draftBatch(present, reports, await this.readRoutes());
    present.sequence = batch.sequence;
    for (const vehicle of batch.vehicles) present.vehicles.set(vehicle.vehicleId, vehicle);
    return async () => {
      const { stamp } = present;
      present.stamp = undefined;
      try {
        if (stamp) present.stamp = await writeBatchIfUntouched(store, networkId, { batch, notice, stamp });
      } finally {
        if (!present.stamp) this.forget();
      }
      if (!present.stamp) return theLongWay();
      if (event) store.events.deliver([{ topic: feedAdvanced.name, key: networkId, payload: event }]);
    };
  }

  private async recall(): Promise<Remembered | undefined> {
    if (performance.now() - this.forgottenAtMs < LONG_WAY_MS) return undefined;
    const { sequence, stamp, vehicles } = await readPresent(this.store, this.networkId);
    if (!stamp) return undefined;
    return (this.remembered = {
      sequence,
      stamp,
      vehicles: new Map(vehicles.map((one) => [one.vehicleId, one])),
    });
  }

  private forget(): void {
    this.remembered = undefined;
    this.forgottenAtMs = performance.now();
  }
}
