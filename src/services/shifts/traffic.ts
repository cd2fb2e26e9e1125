import type { Command } from '../../dispatch/inputs';
import type { Changes } from '../../dispatch/outputs';
import type { Green, ShiftAlert } from '../../store/shifts/shifts';

/** Where a dispatcher's time and positions come from: real vehicles, or a rehearsal's drivers. */
export interface Traffic {
  /** How far the network's stored positions have been heard. */
  readonly heardSequence: number;
  /** False while positions of the past are still to come. Until then, nothing is decided on them. */
  readonly isPresent: boolean;
  nowSeconds(): number;
  /** Lets time pass for the dispatcher. Gives the milliseconds until it should be called again. */
  advance(): number;
  /** Settles once the positions that are stored by now have been heard, or that has taken too long. */
  caughtUp?(): Promise<void>;
  /** Hears of each command that was carried out. */
  onCommand?(command: Command): void;
  stop?(): void;
}

/** How traffic reaches the runner of its shift. */
export interface TrafficHooks {
  /** Runs work on the dispatcher, and stores what comes of it. */
  run: (work: () => void) => void;
  onChanges: (changes: Changes) => void;
  /** Vehicles have moved, whether or not that changed anything else. */
  onMoved: () => void;
  onGreens: (greens: Green[]) => void;
  onDeviceAlerts: (alerts: ShiftAlert[]) => void;
}
