import { max, pairs } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { useMemo, type ReactNode } from 'react';
import { LabelSpace, labelWidthPx } from '../map/labels';
import { LegendEntry, LegendLine } from '../map/Legend';
import { namingRank } from '../map/node-marks';
import type { Roads } from '../map/roads';
import { conflictTitle, spanOf, type ChartProps } from './chart-props';
import { ConflictLegend, ConflictMark } from './conflicts';
import { TimeFrame, type Plot } from './TimeFrame';
import { chainageMeters, linesAlong, type Trip } from './trips';

const PADDING_PX = 12;
const KILOMETRES_PX = 46;

interface TripLines {
  trip: Trip;
  lines: [number, number][][];
}

/** Time runs to the right and distance from the portal downwards, as on a railway's graphic timetable. */
export function TimeDistance(props: ChartProps & { roads: Roads; route: string[] }): ReactNode {
  const { roads, route, trips, backdrop, names, conflicts, timeline, vehicleId, onSelectVehicle } = props;
  const chainage = useMemo(() => chainageMeters(roads, route), [roads, route]);
  const front = useMemo(() => allLines(trips, route, chainage), [trips, route, chainage]);
  const back = useMemo(() => allLines(backdrop ?? [], route, chainage), [backdrop, route, chainage]);
  const leftPx = Math.min(160, max(route, labelWidthPx) ?? 0) + KILOMETRES_PX + 22;
  const yOf = (height: number): ((meters: number) => number) =>
    scaleLinear([0, chainage.get(route.at(-1)!)!], [PADDING_PX, height - PADDING_PX]);

  const rows = ({ width, height }: Plot): ReactNode => {
    const y = (node: string): number => yOf(height)(chainage.get(node)!);
    const kindOf = (node: string): string => roads.node(node)?.kind ?? 'PLAIN';
    const space = new LabelSpace();
    const named = route
      .toSorted((a, b) => namingRank(roads.node(a)!) - namingRank(roads.node(b)!))
      .filter((node) => space.claim([{ x: 0, y: y(node), width: 1, height: 15 }]) === 0);
    return (
      <>
        {pairs(route).map(
          ([a, b]) =>
            roads.between(a, b)?.lanes === 1 && (
              <rect key={a} className="single-lane" y={y(a)} width={width} height={y(b) - y(a)} />
            ),
        )}
        {route.map(
          (node) =>
            kindOf(node) === 'BAY' && <path key={node} className="bay-line" d={`M0 ${y(node)}H${width}`} />,
        )}
        {named.map((node) => (
          <g key={node} transform={`translate(0 ${y(node)})`}>
            <path className="grid" d={`M-4 0H${width}`} />
            <text
              className={kindOf(node) === 'PLAIN' ? 'row-name' : 'row-name strong'}
              x={-KILOMETRES_PX - 8}
            >
              {node}
            </text>
            <text className="row-name" x={-8}>
              {(chainage.get(node)! / 1000).toFixed(2)}
            </text>
          </g>
        ))}
      </>
    );
  };

  const marks = ({ x, width, height }: Plot): ReactNode => {
    const y = yOf(height);
    const draw = (all: TripLines[], className: string): ReactNode =>
      all.map(({ trip, lines }) => {
        const inSight = lines.filter((line) => x(line.at(-1)![0]) >= 0 && x(line[0][0]) <= width);
        const path = inSight.map(
          (line) => `M${line.map(([t, m]) => `${x(t).toFixed(1)} ${y(m).toFixed(1)}`).join('L')}`,
        );
        return (
          inSight.length > 0 && (
            <g
              key={`${trip.id} ${trip.vehicleId}`}
              className={trip.vehicleId === vehicleId ? 'trip chosen' : 'trip'}
              onClick={() => onSelectVehicle?.(trip.vehicleId)}
            >
              <title>{`${trip.vehicleId}, trip ${trip.id}`}</title>
              <path className="trip-reach" d={path.join('')} />
              <path className={className} d={path.join('')} />
            </g>
          )
        );
      });
    return (
      <>
        {draw(back, 'trip-line backdrop')}
        {draw(front, 'trip-line')}
        {conflicts.map(
          (conflict, index) =>
            chainage.has(conflict.node) && (
              <ConflictMark
                key={index}
                x={x(conflict.atSeconds)}
                y={y(chainage.get(conflict.node)!)}
                title={conflictTitle(conflict, timeline)}
              />
            ),
        )}
      </>
    );
  };

  const legend = (
    <>
      <LegendLine name={names.trips} className="trip-line" />
      {names.backdrop && <LegendLine name={names.backdrop} className="trip-line backdrop" />}
      <LegendEntry name="Single lane">
        <rect className="single-lane" x={-10} y={-7} width={20} height={14} />
      </LegendEntry>
      <LegendLine name="Passing bay" className="bay-line" />
      <ConflictLegend />
      <li>Distances in km</li>
    </>
  );

  return (
    <TimeFrame
      label={`Time-distance diagram from ${route[0]} to ${route.at(-1)}`}
      {...{ timeline, leftPx, legend, rows, marks }}
      spanSeconds={spanOf(props)}
      nowSeconds={props.nowSeconds}
    />
  );
}

function allLines(trips: Trip[], route: string[], chainage: Map<string, number>): TripLines[] {
  return trips.map((trip) => ({ trip, lines: linesAlong(trip, route, chainage) }));
}
