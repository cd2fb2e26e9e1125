// What a driver is told. Anything short of a current permission to move is WAIT.
import { limitName, waitReason, type Instruction } from '../shifts/instruction';

export interface Situation {
  /** Whether what follows is known to hold now. */
  isCurrent: boolean;
  /** Why the server gives no instruction, where it said. */
  error?: Error;
  hasShift: boolean;
  instruction?: Instruction | null;
  /** The driver has tapped to say that the vehicle stands at the stop line where its permission ends. */
  isAtStopLine: boolean;
}

export interface Signal {
  word: 'GO' | 'WAIT';
  headline: string;
  detail?: string;
}

export function signalOf({ isCurrent, error, hasShift, instruction, isAtStopLine }: Situation): Signal {
  const wait = (headline: string, detail?: string): Signal => ({ word: 'WAIT', headline, detail });
  if (error) return wait('No instruction', `${error.message} Call the controller.`);
  if (!isCurrent)
    return wait('No connection', 'Stop safely and stay there. This screen reconnects by itself.');
  if (!hasShift) return wait('No shift is under way', 'Your instruction appears here when one starts.');
  if (!instruction) return wait('No trip left', 'Your instruction appears here if you are given another.');
  const { mustWait, hold, reachedIndex, siteIndex, mayLeave } = instruction;
  if (mustWait || isAtStopLine) return wait(waitReason(instruction));
  const isAtFace = reachedIndex === siteIndex && mayLeave >= reachedIndex;
  return {
    word: 'GO',
    headline: `to ${limitName(instruction)}`,
    detail: [isAtFace && 'When your work at the face is done.', hold && `Then: ${hold.message}`]
      .filter(Boolean)
      .join(' '),
  };
}
