import { figuresOf } from '../../../src/analysis/report/figures';
import { NoteTaker } from '../../../src/analysis/report/note-taker';
import { recordOfDispatcher } from '../../../src/analysis/report/record';
import { Dispatcher } from '../../../src/dispatch/dispatcher';
import { makespanSeconds } from '../../../src/model/schedule';
import { parseDisturbances } from '../../../src/simulation/disturbances';
import { equip } from '../../../src/simulation/equip';
import { driveUntil, fleetFor } from '../../../src/simulation/rehearsal';
import { keepTimeSheet } from './time-sheet';

/** A shift in memory, with simulated drivers. Ideal ones keep a time sheet. */
export function startDriving(given, schedule, { policy = 'repair', seed = 1, ...settings }: any = {}) {
  const disturbances = parseDisturbances(settings, given);
  const scenario = equip(given, disturbances);
  const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0, policy });
  const fleet: any = fleetFor(scenario, dispatcher, { disturbances, seed });
  const sheet = fleet.doingOf && keepTimeSheet(fleet, schedule);
  const taker = new NoteTaker(dispatcher);
  const notes: any[] = [];
  const until = (seconds) => driveUntil(dispatcher, fleet, seconds, (changes) => taker.hear(changes));
  const record = () => {
    notes.push(...taker.take());
    const seconds = dispatcher.isFinished()
      ? makespanSeconds({ trips: fleet.driven() })
      : Math.round(fleet.nowSeconds);
    sheet?.catchUp(seconds);
    return recordOfDispatcher(scenario, schedule, dispatcher, notes, seconds);
  };
  return {
    ...{ dispatcher, fleet, sheet, until, record },
    figures: () => figuresOf(record()),
    command(atSeconds, command) {
      until(atSeconds);
      taker.hear(dispatcher.command(command, atSeconds));
    },
    finish() {
      until(200_000);
      expect(dispatcher.isFinished()).toBe(true);
      return figuresOf(record());
    },
  };
}
