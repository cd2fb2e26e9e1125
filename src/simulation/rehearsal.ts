// Drivers and a dispatcher, talking as real ones do.
import type { Dispatcher } from '../dispatch/dispatcher';
import type { Changes } from '../dispatch/outputs';
import type { Drivers } from './drivers';

export { Drivers } from './drivers';

/**
 * Drives a shift on to a time, or to its end. Closures and narrowings become commands as they begin. `onChanges` hears of
 * every input; where it gives the dispatcher another, such as an offer, it returns that one's changes.
 */
export function driveUntil(
  dispatcher: Dispatcher,
  drivers: Drivers,
  untilSeconds: number,
  onChanges: (changes: Changes) => Changes | undefined | void = () => undefined,
): void {
  const deliver = (changes: Changes): void => {
    for (const id of [...changes.instructions, ...(onChanges(changes)?.instructions ?? [])]) {
      const instruction = dispatcher.instruction(id);
      if (instruction) drivers.instruct(instruction);
    }
  };
  for (const instruction of dispatcher.instructions()) drivers.instruct(instruction);
  while (!dispatcher.isFinished()) {
    const fixSeconds = Math.min(
      drivers.nextSeconds(),
      Math.max(drivers.nowSeconds, dispatcher.nextTickSeconds()),
    );
    const event = drivers.nextRoadEvent();
    // What a driver would do at the very moment that a road closes, it no longer does.
    if (event && event.sinceSeconds <= Math.min(fixSeconds, untilSeconds)) {
      const { type, from, to, sinceSeconds } = event;
      drivers.dropRoadEvent();
      drivers.nowSeconds = Math.max(drivers.nowSeconds, sinceSeconds);
      deliver(
        dispatcher.command(
          { type, from, to, untilSeconds: event.untilSeconds, reason: 'a simulated event' },
          sinceSeconds,
        ),
      );
    } else if (fixSeconds <= untilSeconds) {
      deliver(dispatcher.report(drivers.advanceTo(fixSeconds), fixSeconds));
    } else break;
  }
  drivers.nowSeconds = Math.max(drivers.nowSeconds, untilSeconds);
}
