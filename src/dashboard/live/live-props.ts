import type { MapNetwork } from '../../model/geometry/map-network';
import type { ShownForecast } from '../forecasts/use-forecast';
import type { ShownShift, ShownShiftState } from '../shifts/use-shift';
import type { ScreenTimeline } from '../ui/clock';
import type { VehicleCondition } from './condition';

/** What every part of the Live view is handed. */
export interface LiveProps {
  shift: ShownShift;
  network: MapNetwork;
  state: ShownShiftState;
  conditions: VehicleCondition[];
  timeline: ScreenTimeline;
  forecast?: ShownForecast;
  /** Whether this user can act on the shift now. */
  mayAct: boolean;
}
