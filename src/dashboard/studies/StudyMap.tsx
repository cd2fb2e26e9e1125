import { pairs } from 'd3-array';
import type { ReactNode } from 'react';
import type { MapLayout, MapPlace } from '../../model/geometry/map-network';
import { MapLegend } from '../map/Legend';
import { useMapView } from '../map/map-view';
import { NetworkMap } from '../map/NetworkMap';
import { RouteLayer } from '../map/RouteLayer';
import { useMapNetwork } from '../map/use-map-network';
import type { FollowedStudy } from './operations';
import { findsOf, minutes } from './savings';

const FLAG_PX = { stem: 22, height: 20, aCharacter: 7, gap: 3 };

interface Flag {
  place: MapPlace;
  text: string;
  look: 'find' | 'bottleneck';
}

/** The best places, each with the minutes that it saves, and what holds the largest fleet up. */
export function StudyMap({ layout, study }: { layout: MapLayout; study: FollowedStudy }): ReactNode {
  const network = useMapNetwork(layout);
  const middleOf = (nodes: string[]): MapPlace => {
    if (nodes.length % 2 === 1) return { node: nodes[(nodes.length - 1) / 2] };
    const [from, to] = nodes.slice(nodes.length / 2 - 1);
    return { from, to, offsetMeters: (network.between(from, to)?.lengthMeters ?? 0) / 2 };
  };
  const flags = [...findsOf(study.options)].flatMap(([{ bays, stretches, saving }, letter]) =>
    [...bays, ...stretches.map(middleOf)].map((place): Flag => ({
      place,
      look: 'find',
      text: saving ? `${letter}: ${minutes(saving.seconds)} min` : letter,
    })),
  );
  const busiest = study.fleet?.bottleneck.nodes ?? [];
  if (busiest.length > 0) flags.push({ place: middleOf(busiest), look: 'bottleneck', text: 'Busiest' });
  return (
    <NetworkMap network={network} label="Map of the study" legend={<MapLegend />}>
      <BusiestLane nodes={busiest} />
      <RouteLayer routes={study.options.flatMap(({ stretches }) => stretches)} />
      <Flags flags={flags} />
    </NetworkMap>
  );
}

function BusiestLane({ nodes }: { nodes: string[] }): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const lines = pairs(nodes, (from, to) => geometry.line(from, to));
  return (
    <svg className="map-layer" aria-hidden>
      <path className="route busiest" d={projection.path(lines)} strokeWidth={lanePx + 2} />
    </svg>
  );
}

/** A flag that would cover an earlier one hangs on the other side, or gets a longer stem. */
function Flags({ flags }: { flags: Flag[] }): ReactNode {
  const { geometry, projection } = useMapView();
  const placed: (Flag & { x: number; y: number; top: number; width: number })[] = [];
  for (const flag of flags) {
    const pose = geometry.pose(flag.place);
    if (!pose) continue;
    const { x, y } = projection.toScreen(pose);
    const width = (flag.text.length + 1) * FLAG_PX.aCharacter;
    const covers = (top: number): boolean =>
      placed.some(
        (other) =>
          Math.abs(other.x - x) < (other.width + width) / 2 && Math.abs(other.top - top) < FLAG_PX.height,
      );
    const tops = flags.flatMap((_, tier) => {
      const offset = FLAG_PX.stem + tier * (FLAG_PX.height + FLAG_PX.gap);
      return [y - offset - FLAG_PX.height, y + offset];
    });
    const free = tops.filter((one) => !covers(one));
    const top =
      free.find((one) => [one, one + FLAG_PX.height].every((edge) => projection.shows({ x, y: edge }, 0))) ??
      free.at(0) ??
      tops[0];
    placed.push({ ...flag, x, y, top, width });
  }
  return (
    <svg className="map-layer" aria-hidden>
      {placed.toReversed().map(({ x, y, top, width, text, look }, at) => (
        <g key={at} className={`study-flag ${look}`}>
          <path d={`M${x} ${y}V${top}`} />
          <circle cx={x} cy={y} r={4} />
          <rect x={x - width / 2} y={top} width={width} height={FLAG_PX.height} rx={4} />
          <text x={x} y={top + FLAG_PX.height / 2}>
            {text}
          </text>
        </g>
      ))}
    </svg>
  );
}
