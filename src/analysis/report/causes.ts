// Why a vehicle was not at work, and what each cause counts as.
import type { HoldReason } from '../../dispatch/outputs';
import type { StateOf } from './notes';

export const TIME_USES = ['driving', 'loading', 'queuing', 'held', 'brokenDown', 'idle', 'unseen'] as const;
export type TimeUse = (typeof TIME_USES)[number];

export type Cause = HoldReason | StateOf<'fault'> | 'turnaround' | 'unrecorded';

export const CAUSES: Record<Cause, { use: TimeUse; label: string }> = {
  oncoming: { use: 'queuing', label: 'Oncoming traffic' },
  junction: { use: 'queuing', label: 'Junction in use' },
  following: { use: 'queuing', label: 'Vehicle ahead' },
  full: { use: 'queuing', label: 'No room ahead' },
  alone: { use: 'queuing', label: 'A vehicle that drives alone' },
  blocked: { use: 'queuing', label: 'A vehicle in the way' },
  reserved: { use: 'queuing', label: 'Road kept for a vehicle told to stop' },
  unrecorded: { use: 'queuing', label: 'Cause not recorded' },
  closed: { use: 'held', label: 'Road closed' },
  narrowed: { use: 'held', label: 'Road narrowed' },
  notDue: { use: 'held', label: 'Not yet time to leave' },
  held: { use: 'held', label: 'Held by the controller' },
  allStopped: { use: 'held', label: 'Everyone stopped' },
  evacuation: { use: 'held', label: 'Evacuation' },
  after: { use: 'held', label: 'Earlier job not over' },
  activity: { use: 'held', label: 'Blast or other activity' },
  noWay: { use: 'held', label: 'No open way' },
  trouble: { use: 'held', label: 'Position lost or in doubt' },
  outOfService: { use: 'brokenDown', label: 'Out of service' },
  error: { use: 'brokenDown', label: 'Reported an error' },
  stopped: { use: 'brokenDown', label: 'Stood although free to go' },
  silent: { use: 'unseen', label: 'Overdue, and not seen' },
  offDuty: { use: 'idle', label: 'Off duty' },
  turnaround: { use: 'idle', label: 'Turnaround' },
};

export interface Pause {
  cause: Cause;
  seconds: number;
}
