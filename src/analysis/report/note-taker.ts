import type { Dispatcher } from '../../dispatch/dispatcher';
import type { Changes } from '../../dispatch/outputs';
import { upgradeVehicle } from '../../dispatch/saved/upgrade';
import type { VehicleV2 } from '../../dispatch/saved/version-2';
import type { Note, StateOf, NoteTopic } from './notes';

/** Fixes change too little to be told of, so every vehicle is looked at this often. */
const ROUND_SECONDS = 2;
/** Fixes that are further apart don't show whether a vehicle moved all the time. */
const WATCHED_GAP_SECONDS = 15;
const LEAST_STANDING_SECONDS = 10;

interface Watched {
  /** By topic: its latest state, as JSON. */
  noted: Map<NoteTopic, string | undefined>;
  lastFixSeconds?: number;
  /** When it was last known to be at the end of its permission. */
  atLimitSeconds: number;
}

/** Listens to a dispatcher, and notes why its vehicles stand. It keeps nothing that a restart would miss. */
export class NoteTaker {
  private readonly watched = new Map<string, Watched>();
  private notes: Note[] = [];
  private silentIds = new Set<string>();
  private roundSeconds = -Infinity;

  constructor(private readonly dispatcher: Dispatcher) {
    this.findSilent();
    for (const { vehicleId } of dispatcher.vehicles()) this.look(vehicleId);
  }

  /** Call it after each input. */
  hear({ instructions, vehiclesToSave, raisedAlerts, clearedAlertKeys }: Changes): void {
    if (raisedAlerts.length + clearedAlertKeys.length > 0) this.findSilent();
    const [anyId] = this.watched.keys();
    const nowSeconds = anyId === undefined ? -Infinity : this.dispatcher.saveVehicle(anyId).savedSeconds;
    const isRound = nowSeconds >= this.roundSeconds + ROUND_SECONDS;
    if (isRound) this.roundSeconds = nowSeconds;
    for (const id of new Set([...instructions, ...vehiclesToSave, ...(isRound ? this.watched.keys() : [])]))
      this.look(id);
  }

  /** Those that are new since the last call. */
  take(): Note[] {
    return this.notes.splice(0);
  }

  private findSilent(): void {
    const alerts = this.dispatcher.alerts().filter(({ kind }) => kind === 'silent');
    this.silentIds = new Set(alerts.map(({ vehicleId }) => vehicleId));
  }

  private look(vehicleId: string): void {
    const saved = upgradeVehicle(this.dispatcher.saveVehicle(vehicleId));
    const watched: Watched = this.watched.get(vehicleId) ?? { noted: new Map(), atLimitSeconds: -Infinity };
    this.watched.set(vehicleId, watched);
    const note = <Of extends NoteTopic>(topic: Of, atSeconds: number, state?: StateOf<Of>): void => {
      const text = JSON.stringify(state);
      if (watched.noted.has(topic) && watched.noted.get(topic) === text) return;
      watched.noted.set(topic, text);
      this.notes.push({ vehicleId, atSeconds, topic, state });
    };

    const { hold, tripId, mustWait } = this.dispatcher.instruction(vehicleId) ?? {};
    note(
      'hold',
      saved.savedSeconds,
      hold && { reason: hold.reason, tripId, event: saved.progress.permitted },
    );
    if (mustWait && !saved.facts.stopped) watched.atLimitSeconds = saved.savedSeconds;
    note('fault', ...faultOf(saved, watched, this.silentIds.has(vehicleId)));
    const motion = motionOf(saved, watched);
    if (motion) note('motion', ...motion);
    watched.lastFixSeconds = saved.facts.lastFixSeconds;
  }
}

/** A stop or a silence is noticed only once it has lasted, so its note is dated back. */
function faultOf(
  { facts, progress, savedSeconds }: VehicleV2,
  { atLimitSeconds }: Watched,
  isSilent: boolean,
): [number, StateOf<'fault'>?] {
  if (!facts.inService) return [savedSeconds, 'outOfService'];
  if (facts.error !== undefined) return [savedSeconds, 'error'];
  if (isSilent) return [facts.lastFixSeconds ?? savedSeconds, 'silent'];
  if (!facts.stopped || !facts.still) return [savedSeconds];
  const { sinceSeconds } = facts.still;
  if (atLimitSeconds < sinceSeconds) return [sinceSeconds, 'stopped'];
  // It had to wait at first.
  return [Math.min(savedSeconds, progress.permittedSeconds[progress.seen] ?? atLimitSeconds), 'stopped'];
}

/** Nothing where there is no news. */
function motionOf(
  { facts: { lastFixSeconds, still, place }, savedSeconds }: VehicleV2,
  { lastFixSeconds: before }: Watched,
): [number, StateOf<'motion'>?] | undefined {
  if (lastFixSeconds === undefined || before === undefined) return [savedSeconds];
  if (lastFixSeconds === before) return savedSeconds - before > WATCHED_GAP_SECONDS ? [before] : undefined;
  if (lastFixSeconds - before > WATCHED_GAP_SECONDS) return [before];
  const stands =
    still && place && 'to' in place && lastFixSeconds - still.sinceSeconds >= LEAST_STANDING_SECONDS;
  return stands ? [still.sinceSeconds, 'standing'] : [before, 'moving'];
}
