// How a report puts things, the same on screen and in a workbook.
import { describePlace } from '../../dispatch/fleet';
import type { Command } from '../../dispatch/inputs';
import { listed } from '../../model/words';
import type { TimeUse } from './causes';
import type { Loss } from './figures';
import type { LateWork } from './late-work';
import type { FaceLoads } from './loads';

export const USE_NAMES: Record<TimeUse, string> = {
  driving: 'Driving',
  loading: 'Loading',
  queuing: 'Queuing',
  held: 'Held',
  brokenDown: 'Broken down',
  idle: 'Idle',
  unseen: 'Not seen',
};

export function describeLoads({ kind, direction }: Pick<FaceLoads, 'kind' | 'direction'>): string {
  return `${kind === 'muck' ? 'Muck' : 'Material'} ${direction}`;
}

export function placeOfLoss({ from, node }: Loss): string {
  return from === undefined ? node : `${from} → ${node}`;
}

export function describeLateWork({ deadline, tripId, demandId, isOpen }: LateWork): string {
  const what = {
    maxLoaded: `Load of ${tripId} too long on board`,
    maxGap: `Gap in ${demandId} too long`,
    stopDue: `${tripId} late at its stop`,
    due: `${demandId ?? tripId} not over in time`,
  }[deadline];
  return isOpen ? `${what}, still not done` : what;
}

export function describeCommand(command: Command): string {
  const road = 'from' in command ? `${command.from} – ${command.to}` : '';
  switch (command.type) {
    case 'close':
      return `Closed ${road}`;
    case 'narrow':
      return `Narrowed ${road}`;
    case 'limitSpeed':
      return `Limited ${road} to ${command.speedLimitKph} km/h`;
    case 'reopen':
      return `Reopened ${road}`;
    case 'takeOutOfService':
      return `Took ${command.vehicleId} out of service`;
    case 'returnToService':
      return `Returned ${command.vehicleId} to service`;
    case 'hold':
      return `Held ${command.vehicleId}`;
    case 'release':
      return `Released ${command.vehicleId}`;
    case 'clearVehicle':
      return `Said that ${command.vehicleId} is out`;
    case 'placeVehicle':
      return `Placed ${command.vehicleId} ${describePlace(command.place)}`;
    case 'confirmStopped':
      return `Said that ${command.vehicleId} has stopped${command.place ? ` ${describePlace(command.place)}` : ''}`;
    case 'guideVehicle':
      return `Gave ${command.vehicleId} a way ${command.to === undefined ? 'out' : `to ${command.to}`}`;
    case 'recall':
      return `Recalled ${command.vehicleId}${command.to === undefined ? '' : ` to ${command.to}`}`;
    case 'addVehicle':
      return `Added vehicle ${command.vehicle.id}`;
    case 'addTrip': {
      const { id, vehicle, site, stops = [] } = command.trip;
      const nodes = site === undefined ? stops.map(({ node }) => node) : [site];
      return `Added trip ${id} for ${vehicle}${nodes.length > 0 ? ` to ${listed(nodes)}` : ''}`;
    }
    case 'cancelTrip':
      return `Cancelled trip ${command.tripId}`;
    case 'addDemand':
      return `Added demand ${command.demand.id}: ${command.demand.quantity} at ${command.demand.site}`;
    case 'resizeDemand':
      return `Changed demand ${command.demandId} to ${command.quantity}`;
    case 'closeDemand':
      return `Closed demand ${command.demandId}`;
    case 'call':
      return `Called a vehicle to ${command.site}`;
    case 'startActivity':
      return `Started ${command.activityId}`;
    case 'endActivity':
      return `Ended ${command.activityId}`;
    case 'evacuate':
      return command.zone ? 'Evacuated a zone' : 'Evacuated everyone';
    case 'endEvacuation':
      return 'Ended the evacuation';
    case 'stopAll':
      return 'Stopped everyone';
    case 'resumeAll':
      return 'Let everyone go on';
  }
}
