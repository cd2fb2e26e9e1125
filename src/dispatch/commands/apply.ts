// What a controller does. Each command is checked in full before it changes anything.
import { InputError } from '../../model/fault';
import type { Command } from '../inputs';
import { withdrawFirmly } from '../reservations';
import type { Shift } from '../shift';
import { endActivity, startActivity } from './activities';
import { endEvacuation, evacuate } from './evacuation';
import { commandRoad } from './roads';
import { addVehicle, commandVehicle } from './vehicles';
import { commandWork } from './work';

export function applyCommand(shift: Shift, command: Command): void {
  const done = carryOut(shift, command);
  const reason = command.reason ? `${done}: ${command.reason}` : `${done}.`;
  shift.news = { cause: 'command', reason, isMilestone: 'activityId' in command };
}

/** Gives what was done, in words. */
function carryOut(shift: Shift, command: Command): string {
  switch (command.type) {
    case 'close':
    case 'narrow':
    case 'limitSpeed':
    case 'reopen':
      return commandRoad(shift, command);
    case 'hold':
    case 'release':
    case 'takeOutOfService':
    case 'returnToService':
    case 'placeVehicle':
    case 'clearVehicle':
    case 'confirmStopped':
    case 'guideVehicle':
    case 'recall':
      return commandVehicle(shift, command);
    case 'addVehicle':
      return addVehicle(shift, command.vehicle);
    case 'addTrip':
    case 'cancelTrip':
    case 'addDemand':
    case 'resizeDemand':
    case 'closeDemand':
    case 'call':
      return commandWork(shift, command);
    case 'startActivity':
      return startActivity(shift, command.activityId, command.reason);
    case 'endActivity':
      return endActivity(shift, command.activityId, command.reason);
    case 'evacuate':
      return evacuate(shift, command);
    case 'endEvacuation':
      return endEvacuation(shift);
    case 'stopAll':
      shift.direct({ allStopped: true });
      for (const { journeys } of shift.vehicles.values())
        if (journeys.length > 0) withdrawFirmly(shift, journeys[0]);
      return 'Everyone was stopped';
    case 'resumeAll':
      shift.direct({ allStopped: false });
      return 'Everyone may go on';
    default:
      // A server of a later release may have stored it.
      throw InputError.of(
        'INVALID_VALUE',
        `There is no command "${(command satisfies never as Command).type}".`,
      );
  }
}
