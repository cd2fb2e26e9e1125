import type { MapNetwork } from '../../model/geometry/map-network';
import type { Shift, ShiftState } from '../shifts/use-shift';
import type { Timeline } from '../ui/clock';
import type { Condition } from './condition';

/** What every part of the Live view is handed. */
export interface LiveProps {
  shift: Shift;
  network: MapNetwork;
  state: ShiftState;
  conditions: Condition[];
  timeline: Timeline;
  /** Whether this user can act on the shift now. */
  mayAct: boolean;
}
