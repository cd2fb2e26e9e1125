// What a driver is told. Only a current permission to move, with nothing against it, is green.
import { limitName, stopReached, waitReason, type ShownInstruction } from '../shifts/instruction';

export interface CabState {
  /** Why what follows may be out of date. Absent while the cab is in touch. */
  outOfTouch?: string;
  /** Why the server gives no instruction, where it said. */
  error?: Error;
  hasShift: boolean;
  allStopped: boolean;
  /** The last one that came, also when out of touch. */
  instruction?: ShownInstruction | null;
  /** The driver has tapped to say that the vehicle is where its permission ends. */
  isAtLimit: boolean;
}

export interface Signal {
  word: 'GO' | 'WAIT' | 'STOP' | 'NO LINK';
  color: 'go' | 'caution' | 'wait';
  headline: string;
  detail?: string;
}

const STOOD_DOWN = ['HELD', 'OUT_OF_SERVICE'];

export function signalOf({
  outOfTouch,
  error,
  hasShift,
  allStopped,
  instruction,
  isAtLimit,
}: CabState): Signal {
  const wait = (headline: string, detail?: string): Signal => ({
    word: 'WAIT',
    color: 'wait',
    headline,
    detail,
  });
  const doubt = outOfTouch && `Out of touch. ${outOfTouch}`;
  if (allStopped || instruction?.hold?.reason === 'ALL_STOPPED')
    return {
      ...wait('The controller has stopped everyone.', doubt ?? 'Stop safely, and stay there.'),
      word: 'STOP',
    };
  const mayMove = hasShift && instruction && !instruction.mustWait && !isAtLimit;
  // Its road stays reserved, and a vehicle that stopped where there is no link could never be told to go on.
  if (outOfTouch && mayMove) {
    const headline = `Your last limit holds: go to ${limitName(instruction)}, and no farther.`;
    return { word: 'NO LINK', color: 'caution', headline, detail: doubt };
  }
  if (error) return wait('No instruction', `${error.message} Call the controller.`);
  if (outOfTouch) return wait('Out of touch', `Stay where you are. ${outOfTouch}`);
  if (!hasShift) return wait('No shift is under way', 'Your instruction appears here when one starts.');
  if (!instruction) return wait('No trip left', 'Your instruction appears here if you are given another.');
  if (!mayMove) return wait(waitReason(instruction));
  const { hold, reachedIndex, mayLeave } = instruction;
  const stop = mayLeave >= reachedIndex && stopReached(instruction);
  return {
    word: 'GO',
    color: hold && STOOD_DOWN.includes(hold.reason) ? 'caution' : 'go',
    headline: `to ${limitName(instruction)}`,
    detail: [stop && `When your work at ${stop.node} is done.`, hold && `Then: ${hold.message}`]
      .filter(Boolean)
      .join(' '),
  };
}
