// Works a shift's figures out, when a report needs them or ahead of that.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ReportFigures } from '../../analysis/report/figures';
import { isOutage } from '../../store/pool';
import { keepFigures, shiftsWithoutFigures } from '../../store/reports/figures';
import { loadShift } from '../../store/shifts/shifts';
import { DAY_MS } from '../../store/telemetry/partitions';
import type { Part } from '../core';
import type { Dependencies } from '../dependencies';
import type { ListedShift } from './actions';
import { readRecordSource } from './shift-record';

export const MOST_DAYS = 92;
const LOOK_EVERY_MS = 300_000;

/** In a thread, since a large shift takes long enough to hold up positions and other requests. */
export function freshFigures(
  { store, fileThread }: Dependencies,
  shift: ListedShift,
): Promise<ReportFigures> {
  const workOut = async (): Promise<ReportFigures> =>
    fileThread.run('shiftFigures', await readRecordSource(store, await loadShift(store, shift.id)));
  const isRehearsal = shift.rehearsalSpeed !== null;
  return shift.status === 'ACTIVE' ? workOut() : keepFigures(store, { ...shift, isRehearsal }, workOut);
}

/** For the real shifts that have ended lately. One that fails is tried again later, or by a report. */
export async function prepareFigures(deps: Dependencies, signal?: AbortSignal): Promise<void> {
  for (const shift of await shiftsWithoutFigures(deps.store, new Date(Date.now() - MOST_DAYS * DAY_MS))) {
    if (signal?.aborted) return;
    await freshFigures(deps, shift).catch((error: unknown) => {
      if (isOutage(error)) throw error;
      deps.log.warn({ err: error, shiftId: shift.id }, "A shift's report could not be prepared");
    });
  }
}

/** So that the first report of a month has only to add up. */
export function figuresAhead(deps: Dependencies): Part {
  const stopping = new AbortController();
  const { signal } = stopping;
  let running: Promise<void> | undefined;
  const run = async (): Promise<void> => {
    while (await sleep(LOOK_EVERY_MS, true, { signal }).catch(() => false)) {
      await prepareFigures(deps, signal).catch((error: unknown) => {
        if (!isOutage(error)) deps.log.error({ err: error }, 'Preparing reports failed');
      });
    }
  };
  return {
    start: () => void (running = run()),
    stop: () => (stopping.abort(), running),
  };
}
