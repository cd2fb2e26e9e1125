import { groups, max, sort } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { useMemo, type ReactNode } from 'react';
import type { MapNetwork } from '../../model/geometry/map-network';
import { RouteDiagram } from '../../model/geometry/route-diagram';
import type { Point } from '../../model/scenario';
import { labelWidthPx } from '../map/label-width';
import { LegendEntry, LegendLine } from '../map/Legend';
import { conflictTitle, spanOf, type ChartProps } from './chart-props';
import { ConflictLegend, ConflictMark } from './conflicts';
import { TimeFrame, type Plot } from './TimeFrame';
import type { ChartTrip } from './trips';

const PADDING_PX = 12;
const KILOMETRES_PX = 46;
const NAME_HEIGHT_PX = 15;

interface Trace {
  vehicleId: string;
  title: string;
  lines: Point[][];
}

/** Time runs to the right and distance from the portal downwards, as on a railway's graphic timetable. */
export function TimeDistance(props: ChartProps & { network: MapNetwork; route: string[] }): ReactNode {
  const { network, route, trips, backdrop, names, conflicts, timeline, vehicleId, onSelectVehicle } = props;
  const diagram = useMemo(() => new RouteDiagram(network, route), [network, route]);
  const front = useMemo(() => tripTraces(diagram, trips), [diagram, trips]);
  const back = useMemo(() => tripTraces(diagram, backdrop ?? []), [diagram, backdrop]);
  const stays = useMemo(() => stayTraces(diagram, trips), [diagram, trips]);
  const leftPx = Math.min(160, max(route, labelWidthPx) ?? 0) + KILOMETRES_PX + 22;
  const yOf = (height: number): ((meters: number) => number) =>
    scaleLinear([0, diagram.lengthMeters], [PADDING_PX, height - PADDING_PX]);

  const rows = ({ width, height }: Plot): ReactNode => {
    const y = yOf(height);
    const named = diagram.namedRows((diagram.lengthMeters * NAME_HEIGHT_PX) / (height - 2 * PADDING_PX));
    return (
      <>
        {diagram.singleLanes().map(([start, end], index) => (
          <rect key={index} className="single-lane" y={y(start)} width={width} height={y(end) - y(start)} />
        ))}
        {diagram.rows.map(
          ({ node, meters }) =>
            node.kind === 'bay' && <path key={node.id} className="bay-line" d={`M0 ${y(meters)}H${width}`} />,
        )}
        {named.map(({ node, meters, chainage }) => (
          <g key={node.id} transform={`translate(0 ${y(meters)})`}>
            <path className="grid" d={`M-4 0H${width}`} />
            <text className={node.kind === 'plain' ? 'row-name' : 'row-name strong'} x={-KILOMETRES_PX - 8}>
              {node.id}
            </text>
            <text className="row-name" x={-8}>
              {chainage ?? (meters / 1000).toFixed(2)}
            </text>
          </g>
        ))}
      </>
    );
  };

  const marks = ({ x, width, height }: Plot): ReactNode => {
    const y = yOf(height);
    const draw = (traces: Trace[], className: string): ReactNode =>
      traces.map((trace) => {
        const path = trace.lines
          .filter((line) => x(line.at(-1)!.x) >= 0 && x(line[0].x) <= width)
          .map((line) => `M${line.map((at) => `${x(at.x).toFixed(1)} ${y(at.y).toFixed(1)}`).join('L')}`)
          .join('');
        return (
          path !== '' && (
            <g
              key={trace.title}
              className={trace.vehicleId === vehicleId ? 'trip chosen' : 'trip'}
              onClick={() => onSelectVehicle?.(trace.vehicleId)}
            >
              <title>{trace.title}</title>
              <path className="trip-reach" d={path} />
              <path className={className} d={path} />
            </g>
          )
        );
      });
    return (
      <>
        {draw(back, 'trip-line backdrop')}
        {draw(stays, 'trip-line stay')}
        {draw(front, 'trip-line')}
        {conflicts.map((conflict, index) => {
          const meters = diagram.metersAt(conflict.node);
          const title = conflictTitle(conflict, timeline);
          return (
            meters !== undefined && (
              <ConflictMark key={index} x={x(conflict.atSeconds)} y={y(meters)} title={title} />
            )
          );
        })}
      </>
    );
  };

  const legend = (
    <>
      <LegendLine name={names.trips} className="trip-line" />
      {names.backdrop && <LegendLine name={names.backdrop} className="trip-line backdrop" />}
      {stays.length > 0 && <LegendLine name="Between trips" className="trip-line stay" />}
      <LegendEntry name="Single lane">
        <rect className="single-lane" x={-10} y={-7} width={20} height={14} />
      </LegendEntry>
      <LegendLine name="Passing bay" className="bay-line" />
      <ConflictLegend />
      <li>{diagram.rows[0].chainage ? 'Chainage in km+m' : 'Distances in km'}</li>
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

function tripTraces(diagram: RouteDiagram, trips: ChartTrip[]): Trace[] {
  return trips.map(({ id, vehicleId, visits }) => ({
    vehicleId,
    title: `${vehicleId}, trip ${id}`,
    lines: diagram.linesOf(visits),
  }));
}

function stayTraces(diagram: RouteDiagram, trips: ChartTrip[]): Trace[] {
  const inOrder = sort(trips, ({ visits }) => visits.at(0)?.depart);
  return groups(inOrder, ({ vehicleId }) => vehicleId)
    .map(([vehicleId, own]) => ({
      vehicleId,
      title: `${vehicleId}, between trips`,
      lines: diagram.staysBetween(own),
    }))
    .filter(({ lines }) => lines.length > 0);
}
