// Forecasts one running shift, beside its dispatcher and a little at a time, so that no position waits for it.
import { setImmediate as pause } from 'node:timers/promises';
import { forecastRound, type Round } from '../../analysis/forecast/forecaster';
import type { Dispatcher } from '../../dispatch/dispatcher';
import { writeRound } from '../../store/forecasts/forecasts';
import { isOutage } from '../../store/pool';
import type { Lease } from '../../store/shifts/lease';
import type { ShiftAlert } from '../../store/shifts/shifts';
import type { Core } from '../core';

/** By the shift's clock. A command or a new order brings the next one sooner. */
const FORECAST_EVERY_SECONDS = 30;
const SLICE_MS = 2;
/** After each forecast it rests so many times as long as it has worked, however large or fast the shift. */
const REST_FACTOR = 20;
const LEAST_REST_MS = 500;

export class ShiftForecaster {
  private isStopped = false;
  /** Infinity while it is at work. */
  private restsUntilMs = 0;
  private last = { atSeconds: -Infinity, revision: -1 };
  private hasNews = false;

  /** `round` is the last one that was stored, by whichever server. */
  constructor(
    private readonly core: Core,
    private readonly lease: Lease,
    private readonly dispatcher: Dispatcher,
    private round: Round | undefined,
    private readonly onAlerts: () => void,
  ) {}

  alerts(): ShiftAlert[] {
    return (this.round?.forecast.warnings ?? []).map(({ key, kind, id, message }) => ({
      ...{ key, kind: 'deadlineAtRisk', vehicleId: '', message },
      ...(kind === 'trip' && { tripId: id }),
      ...(kind === 'activity' && { activityId: id }),
    }));
  }

  startIfDue(): void {
    const { nowSeconds } = this.dispatcher.state;
    const { number, cause } = this.dispatcher.revision();
    this.hasNews ||= number > this.last.revision && cause !== 'delay';
    const isDue = this.hasNews || nowSeconds >= this.last.atSeconds + FORECAST_EVERY_SECONDS;
    if (!isDue || performance.now() < this.restsUntilMs) return;
    this.last = { atSeconds: nowSeconds, revision: number };
    this.hasNews = false;
    this.restsUntilMs = Infinity;
    void this.forecast();
  }

  stop(): void {
    this.isStopped = true;
  }

  private async forecast(): Promise<void> {
    let workedMs = 0;
    try {
      // Permissions that the last input gave are stored first.
      await pause();
      let sliceMs = performance.now();
      const work = forecastRound(this.dispatcher.state, this.round?.memory);
      let next = work.next();
      for (; !next.done && !this.isStopped; next = work.next()) {
        if (performance.now() - sliceMs < SLICE_MS) continue;
        workedMs += performance.now() - sliceMs;
        await pause();
        sliceMs = performance.now();
      }
      if (next.done && !this.isStopped) await this.publish(next.value);
    } catch (error) {
      // Dispatch goes on without a forecast.
      if (!this.isStopped && !isOutage(error)) this.core.log.error({ err: error }, 'A forecast failed');
    } finally {
      this.restsUntilMs = performance.now() + Math.max(LEAST_REST_MS, REST_FACTOR * workedMs);
    }
  }

  private async publish(round: Round): Promise<void> {
    const isStillIdle = this.round?.forecast.jobs.length === 0 && round.forecast.jobs.length === 0;
    if (!isStillIdle)
      await this.core.store.transaction((transaction) => writeRound(transaction, this.lease, round));
    this.round = round;
    this.onAlerts();
  }
}
