import type { ScreenTimeline } from '../ui/clock';
import { conflictName } from './conflicts';
import { lastSeconds, type ChartConflict, type ChartTrip } from './trips';

/** What the time-distance diagram and the Gantt chart both show. */
export interface ChartProps {
  trips: ChartTrip[];
  /** Drawn behind, dashed: the plan under what was driven, or a second plan. */
  backdrop?: ChartTrip[];
  /** What `trips` and `backdrop` are, for the legend. */
  names: { trips: string; backdrop?: string };
  conflicts: ChartConflict[];
  timeline: ScreenTimeline;
  /** The whole of the trips by default. */
  spanSeconds?: [number, number];
  nowSeconds?: number;
  vehicleId?: string;
  onSelectVehicle?: (id: string) => void;
}

export function spanOf({ spanSeconds, trips, backdrop = [] }: ChartProps): [number, number] {
  return spanSeconds ?? [0, Math.max(60, lastSeconds(trips), lastSeconds(backdrop)) * 1.01];
}

export function conflictTitle(
  { kind, node, atSeconds, vehicleIds }: ChartConflict,
  timeline: ScreenTimeline,
): string {
  return `${conflictName(kind)} at ${node}, ${timeline.time(atSeconds)}: ${vehicleIds.join(', ')}`;
}
