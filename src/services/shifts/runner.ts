// Dispatches one shift on this server. The dispatcher in memory runs ahead of the store, and everyone else reads only
// the store: so a permission is stored before it is sent. After any failure the runner is thrown away with all that
// it had not stored, and a new one goes on from the store.
import type { Dispatcher } from '../../dispatch/dispatcher';

import type { Scenario } from '../../model/scenario';
import type { Unsubscribe } from '../../store/events';
import { fence, type Lease } from '../../store/shifts/lease';
import { UnsavedChanges, writeProgress, type ResumableShift } from '../../store/shifts/progress';
import type { StoredShift } from '../../store/shifts/shifts';
import { recordPredictedConflicts } from '../../store/telemetry/conflicts';
import type { ReplanThreads } from '../../threads/replan-threads';
import type { Core } from '../core';
import { ShiftForecaster } from '../forecasts/shift-forecaster';
import { ActionInbox } from './action-inbox';
import { nowSecondsOf } from './clock';
import { closeShift } from './end-shift';
import { RealTraffic } from './real-traffic';
import { RehearsalTraffic } from './rehearsal';
import { Replanner } from './replanner';
import type { Traffic, TrafficHooks } from './traffic';

/** Places change with every fix, and are for the eye only. Permissions are written at once. */
const PLACES_EVERY_MS = 200;
const PREDICTIONS_EVERY_MS = 1000;

export class ShiftRunner {
  /** Settles when the runner has stopped and its last write is over; rejects if a failure stopped it. */
  readonly ended: Promise<void>;
  private readonly shift: StoredShift;
  private readonly dispatcher: Dispatcher;
  private readonly unsaved: UnsavedChanges;
  private readonly traffic: Traffic;
  private readonly inbox: ActionInbox;
  private readonly replanner: Replanner;
  private readonly forecaster: ShiftForecaster;
  private readonly stopInbox: Unsubscribe;
  private end!: (failure?: unknown) => void;
  private isStopped = false;
  private timer?: NodeJS.Timeout;
  private writing?: Promise<void>;
  private hasMoved = false;
  private writtenAtMs = 0;
  private predicted = { atMs: 0, revision: -1 };

  constructor(
    private readonly core: Core,
    threads: ReplanThreads,
    readonly lease: Lease,
    { shift, heardSequence, restore, forecastRound }: ResumableShift,
    scenario: Scenario,
  ) {
    this.shift = shift;
    this.dispatcher = restore(scenario, nowSecondsOf(shift));
    this.unsaved = new UnsavedChanges(this.dispatcher, scenario);
    this.unsaved.addEverything();
    this.ended = new Promise<unknown>((resolve) => (this.end = resolve)).then(async (failure) => {
      await this.writing;
      if (failure) throw failure as Error;
    });
    const hooks: TrafficHooks = {
      run: (work) => this.run(work),
      onChanges: (changes) => this.unsaved.add(changes),
      onGreens: (greens) => this.unsaved.setGreens(greens),
      onDeviceAlerts: (alerts) => this.unsaved.setDeviceAlerts(alerts),
      onMoved: () => (this.hasMoved = true),
    };
    this.traffic =
      shift.rehearsalSpeed === null
        ? new RealTraffic(core, shift, scenario, this.dispatcher, heardSequence, hooks)
        : new RehearsalTraffic(shift, scenario, this.dispatcher, hooks);
    this.replanner = new Replanner(threads, core.log, this.dispatcher, ({ trips, activities }) =>
      this.run(() => this.unsaved.add(this.dispatcher.offer(trips, this.traffic.nowSeconds(), activities))),
    );
    this.forecaster = new ShiftForecaster(core, lease, this.dispatcher, forecastRound, () =>
      this.run(() => this.unsaved.setForecastAlerts(this.forecaster.alerts())),
    );
    this.unsaved.setForecastAlerts(this.forecaster.alerts());
    this.inbox = new ActionInbox(core.store, shift.id);
    this.stopInbox = this.inbox.listen({
      onMail: () => this.run(() => {}),
      onFailure: (error) => this.stop(error),
    });
    this.tick();
  }

  /** Waits until the positions so far are heard, and all that came of them is stored. */
  async settled(): Promise<void> {
    await this.traffic.caughtUp?.();
    await this.writing;
    this.writtenAtMs = 0;
    this.writeIfDue();
    await this.writing;
  }

  stop(failure?: unknown): void {
    if (this.isStopped) return;
    this.isStopped = true;
    clearTimeout(this.timer);
    this.stopInbox();
    this.traffic.stop?.();
    this.replanner.stop();
    this.forecaster.stop();
    this.end(failure);
  }

  private tick(): void {
    this.run(() => {
      this.timer = setTimeout(() => this.tick(), this.traffic.advance());
    });
  }

  private run(work: () => void): void {
    if (this.isStopped) return;
    try {
      work();
      if (!this.traffic.isPresent) return;
      const nowSeconds = this.traffic.nowSeconds();
      // A new order can take longer than Postgres lets a dispatcher's transaction wait.
      if (!this.writing)
        this.inbox.carryOut(nowSeconds, (command) => {
          this.unsaved.add(this.dispatcher.command(command, nowSeconds));
          this.traffic.onCommand?.(command);
        });
      this.replanner.startIfWanted();
      this.forecaster.startIfDue();
      this.writeIfDue();
    } catch (error) {
      this.stop(error);
    }
  }

  private writeIfDue(): void {
    if (this.writing || this.isStopped || !this.traffic.isPresent) return;
    const placesAreDue = this.hasMoved && performance.now() - this.writtenAtMs >= PLACES_EVERY_MS;
    if (this.unsaved.isEmpty && !this.inbox.hasOutcomes && !placesAreDue && !this.predictionsAreDue()) return;
    this.writing = this.write()
      .catch((error: unknown) => this.stop(error))
      .finally(() => {
        this.writing = undefined;
        this.run(() => {});
      });
  }

  private predictionsAreDue(): boolean {
    const isNew =
      this.shift.rehearsalSpeed === null && this.dispatcher.revision().number > this.predicted.revision;
    return isNew && performance.now() - this.predicted.atMs >= PREDICTIONS_EVERY_MS;
  }

  private async write(): Promise<void> {
    const { dispatcher, shift } = this;
    const progress = this.unsaved.take(this.traffic.nowSeconds());
    const { heardSequence } = this.traffic;
    const writeOutcomes = this.inbox.takeOutcomes();
    const isFinished = dispatcher.isFinished();
    const predictions = this.predictionsAreDue() ? dispatcher.predictedConflicts() : undefined;
    if (predictions) this.predicted = { atMs: performance.now(), revision: dispatcher.revision().number };
    this.hasMoved = false;
    this.writtenAtMs = performance.now();

    await this.core.store.transaction(async (transaction) => {
      await fence(transaction, this.lease);
      await writeProgress(transaction, shift.id, progress, heardSequence);
      await writeOutcomes(transaction);
      if (predictions?.length) await recordPredictedConflicts(transaction, shift, predictions);
      if (isFinished)
        await closeShift(transaction, shift.id, 'FINISHED', 'All trips are done.', progress.clockSeconds);
    });
    if (isFinished) this.stop();
  }
}
