import type { ReactNode } from 'react';
import { distance, type MapGeometry } from '../../model/geometry/map-geometry';
import { useMapView } from '../map/map-view';
import type { MapSheet } from '../../model/geometry/map-sheet';
import type { Point } from '../../model/scenario';
import type { ShiftVehicle } from '../shifts/use-shift';

/** A stop line is drawn this far along its segment, so that it is seen to lie before the node. */
const STOP_LINE_SHARE = 0.94;

/** The road that each vehicle is permitted, and who waits for whom. The chosen vehicle's stand out. */
export function TrafficLayer({
  vehicles,
  selectedId,
}: {
  vehicles: ShiftVehicle[];
  selectedId?: string;
}): ReactNode {
  const view = useMapView();
  const { geometry, projection, lanePx } = view;
  const selected = vehicles.find(({ vehicleId }) => vehicleId === selectedId);
  const widthPx = Math.max(1.5, lanePx * 0.5);
  const waits = vehicles.map((vehicle) => {
    const { mustWait, hold } = vehicle.instruction ?? {};
    const other = mustWait && vehicles.find(({ vehicleId }) => vehicleId === hold?.waitsFor);
    return other ? waitArrow(view, vehicle, other) : '';
  });
  return (
    <svg className="map-layer" aria-hidden>
      <path
        className="may-be-on"
        d={projection.path(vehicles.map((each) => stretchOf(geometry, each)))}
        strokeWidth={lanePx * 3.4}
      />
      <path
        className="permitted"
        d={projection.path(vehicles.flatMap((each) => permittedRoad(geometry, each)))}
        strokeWidth={widthPx}
      />
      {selected?.instruction && (
        <>
          <path
            className="route ahead"
            d={projection.path(roadAhead(geometry, selected, Infinity))}
            strokeWidth={widthPx}
          />
          <path
            className="route"
            d={projection.path(permittedRoad(geometry, selected))}
            strokeWidth={widthPx + 2}
          />
        </>
      )}
      <path className="waits-for" d={waits.join('')} strokeOpacity={lanePx / 5} />
    </svg>
  );
}

/** From its tail to as far as its front may be, within its segment. */
function stretchOf(geometry: MapGeometry, { place, lengthMeters, aheadMeters }: ShiftVehicle): Point[] {
  const segment = place?.from != null ? geometry.network.between(place.from, place.to!) : undefined;
  if (!place || !segment) return [];
  const share = (meters: number): number => (place.offsetMeters! + meters) / segment.lengthMeters;
  return geometry.part(place.from!, place.to!, share(-lengthMeters), share(aheadMeters ?? 0));
}

function permittedRoad(geometry: MapGeometry, vehicle: ShiftVehicle): Point[][] {
  const { instruction } = vehicle;
  if (!instruction || instruction.mustWait) return [];
  return roadAhead(geometry, vehicle, instruction.mayLeave, instruction.mayReach);
}

function roadAhead(
  geometry: MapGeometry,
  vehicle: ShiftVehicle,
  mayLeave: number,
  mayReach = Infinity,
): Point[][] {
  const { route } = vehicle.instruction!;
  const { place } = vehicle;
  const first = vehicle.routeIndex ?? 0;
  const lines: Point[][] = [];
  for (let index = first; index <= Math.min(mayLeave, route.length - 2); index++) {
    const [from, to] = [route[index], route[index + 1]];
    const isOnIt = index === first && place?.from === from && place.to === to;
    const start = isOnIt
      ? (place.offsetMeters ?? 0) / (geometry.network.between(from, to)?.lengthMeters ?? Infinity)
      : 0;
    lines.push(geometry.part(from, to, start, index < mayReach ? 1 : Math.max(start, STOP_LINE_SHARE)));
  }
  return lines;
}

/** A bow from the one that waits to the one that goes first, with a head at that end. */
function waitArrow({ geometry, projection }: MapSheet, waiting: ShiftVehicle, first: ShiftVehicle): string {
  const poses = [waiting, first].map(({ place }) => place && geometry.pose(place));
  if (!poses[0] || !poses[1]) return '';
  const [a, b] = [projection.toScreen(poses[0]), projection.toScreen(poses[1])];
  const length = distance(a, b);
  if (length < 30) return '';
  // It bows downwards, as the vehicles' names stand above them.
  const bow = (Math.min(70, 24 + length / 5) / length) * (b.x >= a.x ? 1 : -1);
  const via = { x: (a.x + b.x) / 2 - (b.y - a.y) * bow, y: (a.y + b.y) / 2 + (b.x - a.x) * bow };
  const angle = Math.atan2(via.y - b.y, via.x - b.x);
  const back = (from: Point, turn: number, px: number): Point => ({
    x: from.x + Math.cos(angle + turn) * px,
    y: from.y + Math.sin(angle + turn) * px,
  });
  const tip = back(b, 0, 12);
  const text = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return `M${text(a)}Q${text(via)} ${text(tip)}M${text(back(tip, 0.45, 7))}L${text(tip)}L${text(back(tip, -0.45, 7))}`;
}
