import { max, sum } from 'd3-array';
import { useMemo, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { TimeFrame, type Plot } from '../charts/TimeFrame';
import { labelWidthPx } from '../map/label-width';
import { LegendEntry } from '../map/Legend';
import type { ScreenTimeline } from '../ui/clock';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { faceRowsOf } from './face-rows';
import type { ShownSchedule } from './operations';
import { withTimes } from './timeline';

const DECIDING_CHAIN = graphql(`
  query DecidingChain($id: ID!) {
    schedule(id: $id) {
      decidingChain {
        jobId
        demandId
        fromSeconds
        toSeconds
        cause
        message
      }
    }
  }
`);

const ROW_PX = { least: 22, most: 40 };
const CHAIN_NAME = 'Decides the end';
const BAR_NAMES = {
  trips: 'Trip',
  demands: 'Demand',
  activities: 'Activity',
  deciding: 'On the chain',
  traffic: 'On the chain, held by traffic',
};

/** Each face's work through the day, under the chain of work and traffic that decides when the day ends. */
export function Cycles({
  schedule,
  timeline,
}: {
  schedule: ShownSchedule;
  timeline: ScreenTimeline;
}): ReactNode {
  const faces = useMemo(() => faceRowsOf(schedule), [schedule]);
  const query = useQuery(DECIDING_CHAIN, { id: schedule.id }, { isFixed: true });
  const chain = query.data?.schedule?.decidingChain ?? [];
  if (faces.length === 0) return <Empty title="This plan has no work">Add some under Set-up.</Empty>;
  const names = [CHAIN_NAME, ...faces.map(({ face }) => face ?? 'Other work')];
  const counts = [1, ...faces.map(({ rowCount }) => rowCount)];
  const firstRows = counts.map((_, at) => sum(counts.slice(0, at)));
  const rowOf = new Map(
    faces.flatMap(({ bars }, face) => bars.map(({ id, row }) => [id, firstRows[face + 1] + row])),
  );
  const rowPxOf = (height: number): number => Math.min(ROW_PX.most, height / sum(counts));
  const span = (from: number, to: number): string => `${timeline.time(from)} to ${timeline.time(to)}`;

  const rows = ({ width, height }: Plot): ReactNode =>
    names.map((name, at) => (
      <g key={at} transform={`translate(0 ${firstRows[at] * rowPxOf(height)})`}>
        <path className="grid" d={`M0 ${counts[at] * rowPxOf(height)}H${width}`} />
        <text className="row-name strong" x={-10} y={rowPxOf(height) / 2}>
          {name}
        </text>
      </g>
    ));

  const marks = ({ x, height }: Plot): ReactNode => {
    const rowPx = rowPxOf(height);
    const bar = (
      key: number,
      row: number,
      [from, to]: number[],
      className: string,
      name: string,
      title: string,
    ): ReactNode => {
      const widthPx = Math.max(1.5, x(to) - x(from));
      const label = [name, name.split(/[-_/ ]/)[0]].find((text) => labelWidthPx(text) + 4 < widthPx);
      return (
        <g key={key} className={`job ${className}`} transform={`translate(${x(from)} ${row * rowPx + 3})`}>
          <title>{title}</title>
          <rect width={widthPx} height={rowPx - 6} rx={2} />
          <text x={widthPx / 2} y={rowPx / 2 - 3}>
            {label}
          </text>
        </g>
      );
    };
    const underlines = chain.map(({ jobId, demandId, fromSeconds, toSeconds }) => {
      const row = rowOf.get(demandId ?? jobId);
      return row === undefined ? '' : `M${x(fromSeconds)} ${(row + 1) * rowPx - 3}H${x(toSeconds)}`;
    });
    return (
      <>
        {chain.map(({ jobId: id, fromSeconds, toSeconds, cause, message }, at) =>
          bar(
            at,
            0,
            [fromSeconds, toSeconds],
            cause === 'TRAFFIC' ? 'traffic' : 'deciding',
            id,
            withTimes(message, timeline),
          ),
        )}
        {faces.map(({ bars }) =>
          bars.map(({ id, list, startSeconds, endSeconds }, at) =>
            bar(
              at,
              rowOf.get(id)!,
              [startSeconds, endSeconds],
              list,
              id,
              `${id}, ${span(startSeconds, endSeconds)}`,
            ),
          ),
        )}
        <path className="on-chain" d={underlines.join('')} />
      </>
    );
  };

  const legend = Object.entries(BAR_NAMES).map(([className, name]) => (
    <LegendEntry key={className} name={name}>
      <g className={`job ${className}`}>
        <rect x={-10} y={-5} width={20} height={10} />
      </g>
    </LegendEntry>
  ));
  const lastSeconds = max(faces, ({ bars }) => max(bars, ({ endSeconds }) => endSeconds))!;

  return (
    <div className="cycles">
      <TimeFrame
        label="Gantt chart of the faces"
        {...{ timeline, legend, rows, marks }}
        leftPx={Math.min(200, max(names, labelWidthPx)!) + 26}
        spanSeconds={[0, Math.max(60, schedule.makespanSeconds, lastSeconds) * 1.01]}
        leastHeightPx={sum(counts) * ROW_PX.least}
      />
      {query.data ? (
        <Table
          label="The chain that decides the end"
          rows={chain}
          columns={[
            { name: 'The chain that decides the end', cell: ({ jobId }) => <bdi>{jobId}</bdi> },
            { name: 'When', cell: ({ fromSeconds, toSeconds }) => span(fromSeconds, toSeconds) },
            { name: 'Why no sooner', kind: 'wrap', cell: ({ message }) => withTimes(message, timeline) },
          ]}
        />
      ) : (
        <Pending of={query} />
      )}
    </div>
  );
}
