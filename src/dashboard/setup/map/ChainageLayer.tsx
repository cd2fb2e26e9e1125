import { range, tickStep } from 'd3-array';
import { memo, type ReactNode } from 'react';
import { formatChainage } from '../../../model/edits/chainage';
import { LabelSpace } from '../../../model/geometry/labels';
import { useMapView } from '../../map/map-view';

const TICK_GAP_PX = 110;

/** Ticks at round chainages, closer together as the map is zoomed in. */
export const ChainageLayer = memo(function ChainageLayer({
  chainages,
}: {
  chainages: Map<string, number | undefined>;
}): ReactNode {
  const { geometry, projection, names, symbols } = useMapView();
  if (geometry.isSchematic) return null;
  const step = Math.max(10, tickStep(0, TICK_GAP_PX / projection.scale.x, 1));
  const space = new LabelSpace(projection.size);
  for (const { at } of names) space.reserve(at);
  for (const { at } of symbols) space.reserve({ ...at, width: 14, height: 14 });

  const ticked = new Set<string>();
  const ticks = geometry.network.segments.flatMap(({ from, to, lengthMeters }) => {
    const [start = NaN, end = NaN] = [chainages.get(from), chainages.get(to)];
    // Along a cross passage, the chainage doesn't run from one end to the other.
    if (!(Math.abs(end - start) > lengthMeters * 0.9)) return [];
    return range(Math.ceil(Math.min(start, end) / step) * step, Math.max(start, end), step).flatMap(
      (meters) => {
        const pose = geometry.pose({
          from,
          to,
          offsetMeters: ((meters - start) / (end - start)) * lengthMeters,
        })!;
        const at = projection.toScreen(pose);
        const angle = projection.angleRadians(pose);
        const sides = [1, -1, 1.8, -1.8].map((side) => ({
          x: at.x + Math.sin(angle) * side * 44,
          y: at.y - Math.cos(angle) * side * 24,
          width: 50,
          height: 12,
        }));
        // Several roads leave a junction with the same chainage.
        const spot = `${Math.round(at.x)} ${Math.round(at.y)}`;
        const label = projection.shows(at, 0) && !ticked.has(spot) && space.claim(sides);
        ticked.add(spot);
        return label ? { meters, at, label } : [];
      },
    );
  });
  return (
    <svg className="map-layer" aria-hidden>
      {ticks.map(({ meters, at, label }, index) => (
        <g key={index} className="chainage">
          <path d={`M${at.x} ${at.y}L${label.x} ${label.y}`} />
          <text x={label.x} y={label.y}>
            {formatChainage(meters)}
          </text>
        </g>
      ))}
    </svg>
  );
});
