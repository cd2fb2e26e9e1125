// Drivers and a dispatcher, talking as real ones do.
import type { Dispatcher } from '../dispatch/dispatcher';
import type { Command } from '../dispatch/inputs';
import type { Changes } from '../dispatch/outputs';
import { InputError } from '../model/fault';
import type { Scenario } from '../model/scenario';
import { isRealistic, NO_DISTURBANCES } from './disturbances';
import { Drivers } from './drivers';
import type { FleetOptions, SimulatedFleet } from './fleet';
import { RealFleet } from './real/real-fleet';

export { Drivers } from './drivers';

/** The scenario, and the dispatcher's, must be as `equip` gives it. With no dispatcher, nobody hears the vehicles. */
export function fleetFor(
  scenario: Scenario,
  dispatcher: Dispatcher | undefined,
  options: FleetOptions,
): SimulatedFleet {
  return isRealistic(options.disturbances ?? NO_DISTURBANCES)
    ? new RealFleet(scenario, dispatcher, options)
    : new Drivers(scenario, options);
}

/**
 * Drives a shift on to a time, or to its end. Closures and narrowings become commands as they begin. `onChanges` hears of
 * every input; where it gives the dispatcher another, such as an offer, it returns that one's changes.
 */
export function driveUntil(
  dispatcher: Dispatcher,
  fleet: SimulatedFleet,
  untilSeconds: number,
  onChanges: (changes: Changes) => Changes | undefined | void = () => undefined,
): void {
  const deliver = (changes: Changes): void => {
    const more = onChanges(changes);
    for (const id of more ? [...changes.instructions, ...more.instructions] : changes.instructions) {
      const instruction = dispatcher.instruction(id);
      if (instruction) fleet.instruct(instruction);
    }
  };
  const ask = (command: Command): void => {
    try {
      deliver(dispatcher.command(command, fleet.nowSeconds));
    } catch (error) {
      // A driver who is refused asks again later.
      if (!(error instanceof InputError)) throw error;
    }
  };
  // Until the first reports are in, a zone with a stray vehicle in it looks clear.
  const foremansNext = (): Command | undefined =>
    fleet.problem.activities.length > 0 && fleet.isHeard
      ? fleet.foreman.nextCommand(dispatcher.activitiesInHand(), fleet.nowSeconds)
      : undefined;

  for (const instruction of dispatcher.instructions()) fleet.instruct(instruction);
  while (!dispatcher.isFinished()) {
    const command = foremansNext();
    if (command) {
      deliver(dispatcher.command(command, fleet.nowSeconds));
      continue;
    }
    const fixSeconds = Math.min(
      fleet.nextSeconds(),
      Math.max(fleet.nowSeconds, Math.min(dispatcher.nextTickSeconds(), fleet.foreman.nextSeconds)),
    );
    const event = fleet.nextRoadEvent();
    // What a driver would do at the very moment that a road closes, it no longer does.
    if (event && event.sinceSeconds <= Math.min(fixSeconds, untilSeconds)) {
      const { type, from, to, sinceSeconds } = event;
      fleet.dropRoadEvent();
      fleet.nowSeconds = Math.max(fleet.nowSeconds, sinceSeconds);
      const reason = 'a simulated event';
      deliver(dispatcher.command({ type, from, to, untilSeconds: event.untilSeconds, reason }, sinceSeconds));
    } else if (fixSeconds <= untilSeconds) {
      deliver(dispatcher.report(fleet.advanceTo(fixSeconds), fixSeconds));
      fleet.requests.splice(0).forEach(ask);
    } else break;
  }
  fleet.nowSeconds = Math.max(fleet.nowSeconds, untilSeconds);
}
