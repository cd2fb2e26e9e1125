import { max } from 'd3-array';
import type { ReactNode } from 'react';
import { labelWidthPx } from '../map/label-width';
import { LegendEntry, LegendLine } from '../map/Legend';
import { byName } from '../ui/words';
import { conflictTitle, spanOf, type ChartProps } from './chart-props';
import { ConflictLegend, ConflictMark } from './conflicts';
import { TimeFrame, type Plot } from './TimeFrame';
import { standstills, type ChartTrip } from './trips';

const ROW_PX = { least: 16, most: 44 };
const ACTIVITY_NAMES = { driving: 'Driving', working: 'At a stop', waiting: 'Waiting' };

/** A row for each vehicle, and a bar for each of its trips. */
export function Gantt(props: ChartProps): ReactNode {
  const { trips, backdrop = [], names, conflicts, timeline, vehicleId, onSelectVehicle } = props;
  const vehicleIds = [...new Set([...trips, ...backdrop].map((trip) => trip.vehicleId))].sort(byName);
  const rowPxOf = (height: number): number => Math.min(ROW_PX.most, height / vehicleIds.length);
  const leftPx = Math.min(200, max(vehicleIds, labelWidthPx) ?? 0) + 26;

  const rows = ({ width, height }: Plot): ReactNode =>
    vehicleIds.map((id, row) => (
      <g key={id} transform={`translate(0 ${row * rowPxOf(height)})`} onClick={() => onSelectVehicle?.(id)}>
        <rect
          className={id === vehicleId ? 'gantt-row chosen' : 'gantt-row'}
          x={-leftPx}
          width={width + leftPx}
          height={rowPxOf(height)}
        />
        <text className="row-name strong" x={-10} y={rowPxOf(height) / 2}>
          {id}
        </text>
      </g>
    ));

  const marks = ({ x, height }: Plot): ReactNode => {
    const rowPx = rowPxOf(height);
    const top = (id: string): number => vehicleIds.indexOf(id) * rowPx;
    const ends = ({ visits }: ChartTrip): [number, number] => [visits[0].depart, visits.at(-1)!.arrive];
    const bar = (startSeconds: number, endSeconds: number): { x: number; width: number; height: number } => ({
      x: x(startSeconds),
      width: Math.max(0.5, x(endSeconds) - x(startSeconds)),
      height: rowPx * 0.52,
    });
    const isDrawn = ({ visits }: ChartTrip): boolean => visits.length > 0;
    const backdropBars = backdrop
      .filter(isDrawn)
      .map((trip) => `M${x(ends(trip)[0])} ${top(trip.vehicleId) + rowPx * 0.85}H${x(ends(trip)[1])}`);
    return (
      <>
        <path className="trip-line backdrop" d={backdropBars.join('')} />
        {trips.filter(isDrawn).map((trip) => (
          <g
            key={`${trip.id} ${trip.vehicleId}`}
            className="gantt-trip"
            transform={`translate(0 ${top(trip.vehicleId) + rowPx * 0.22})`}
            onClick={() => onSelectVehicle?.(trip.vehicleId)}
          >
            <title>{`Trip ${trip.id}, ${callsOf(trip).join(' → ')}, ${ends(trip).map(timeline.time).join(' to ')}`}</title>
            <rect className="driving" rx={2} {...bar(...ends(trip))} />
            {standstills(trip).map(({ activity, startSeconds, endSeconds }, index) => (
              <rect key={index} className={activity} {...bar(startSeconds, endSeconds)} />
            ))}
          </g>
        ))}
        {conflicts.flatMap((conflict, index) =>
          conflict.vehicleIds.map((id) => (
            <ConflictMark
              key={`${index} ${id}`}
              x={x(conflict.atSeconds)}
              y={top(id) + rowPx / 2}
              title={conflictTitle(conflict, timeline)}
            />
          )),
        )}
      </>
    );
  };

  const legend = (
    <>
      {Object.entries(ACTIVITY_NAMES).map(([activity, name]) => (
        <LegendEntry key={activity} name={name}>
          <g className="gantt-trip">
            <rect className={activity} x={-10} y={-5} width={20} height={10} />
          </g>
        </LegendEntry>
      ))}
      {names.backdrop && <LegendLine name={names.backdrop} className="trip-line backdrop" />}
      <ConflictLegend />
    </>
  );

  return (
    <TimeFrame
      label="Gantt chart of the vehicles"
      {...{ timeline, leftPx, legend, rows, marks }}
      spanSeconds={spanOf(props)}
      nowSeconds={props.nowSeconds}
      leastHeightPx={vehicleIds.length * ROW_PX.least}
    />
  );
}

function callsOf({ visits, stopIndexes }: ChartTrip): string[] {
  return [...new Set([0, ...stopIndexes, visits.length - 1])].map((index) => visits[index].node);
}
