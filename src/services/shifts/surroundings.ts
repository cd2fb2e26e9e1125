// What a real shift must know of its network besides positions: vehicles that join the fleet, and devices in trouble.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Vehicle } from '../../model/scenario';
import { duration } from '../../model/words';
import type { Unsubscribe } from '../../store/events';
import type { Device } from '../../store/generated/client';
import { loadNetwork, networkChanged } from '../../store/networks';
import { isOutage } from '../../store/pool';
import type { ShiftAlert, StoredShift } from '../../store/shifts/shifts';
import { readTroubledDevices } from '../../store/telemetry/devices';
import type { Core } from '../core';

const LOOK_EVERY_MS = 1000;
/** A stranger that was heard this shortly before the shift may still be underground. */
const HEARD_BEFORE_MS = 10 * 60_000;
/** One broken sender must not bury the other alerts. The list of devices has them all. */
const MOST_DEVICE_ALERTS = 20;

export interface Surroundings {
  /** Only where it may have changed. */
  fleet?: Vehicle[];
  alerts: ShiftAlert[];
}

export function followSurroundings(
  { store, log }: Core,
  { networkId, createdAt }: StoredShift,
  listener: (surroundings: Surroundings) => void,
): Unsubscribe {
  const stopping = new AbortController();
  const { signal } = stopping;
  let mustReadFleet = true;
  const markFleet = (): void => void (mustReadFleet = true);
  const subscriptions = [
    store.events.subscribe(networkChanged, networkId, markFleet),
    store.events.onResync(markFleet),
  ];

  async function look(): Promise<void> {
    const readsFleet = mustReadFleet;
    mustReadFleet = false;
    const fleet = readsFleet ? (await loadNetwork(store, networkId)).vehicles : undefined;
    const devices = await readTroubledDevices(
      store,
      networkId,
      createdAt.getTime() - HEARD_BEFORE_MS,
      MOST_DEVICE_ALERTS,
    );
    if (!signal.aborted) listener({ fleet, alerts: devices.map(alertAbout) });
  }

  void (async () => {
    while (!signal.aborted) {
      await look().catch((error: unknown) => {
        markFleet();
        if (!signal.aborted && !isOutage(error))
          log.warn({ err: error, networkId }, 'Fleet and devices could not be read');
      });
      await sleep(LOOK_EVERY_MS, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopping.abort();
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

function alertAbout({
  id,
  vehicleId: assigned,
  reportsAs,
  lastRefusal,
  clockOffsetSeconds,
}: Device): ShiftAlert {
  const vehicleId = assigned ?? reportsAs;
  if (vehicleId === null) {
    const message = `The device ${lastRefusal} It holds no road until it is assigned, or its vehicle is placed by hand.`;
    return { key: `unknownDevice:${id}`, kind: 'unknownDevice', vehicleId: id, message };
  }
  const whose = id === vehicleId ? `vehicle ${id}` : `device ${id}, on vehicle ${vehicleId},`;
  const offset = `${duration(Math.abs(clockOffsetSeconds!))} ${clockOffsetSeconds! > 0 ? 'ahead' : 'behind'}`;
  return {
    key: `clockOff:${id}`,
    kind: 'clockOff',
    vehicleId,
    message: `The clock of ${whose} is ${offset}. Its times are corrected.`,
  };
}
