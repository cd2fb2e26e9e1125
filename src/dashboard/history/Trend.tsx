import { max, range } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import type { NetworkClock } from '../ui/clock';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { useSize } from '../ui/use-size';
import { counted } from '../ui/words';
import type { HistoryFilter } from './ConflictFilters';
import '../charts/charts.css';

const TREND = graphql(`
  query Trend($filter: ConflictFilter!, $by: ConflictGrouping!, $timeZone: String) {
    conflictGroups(filter: $filter, by: [$by], timeZone: $timeZone) {
      startsAt
      count
    }
  }
`);

const STEP_MS = { HOUR: 3_600_000, DAY: 86_400_000 };
/** Conflicts that lie within so many days are counted by the hour. */
const HOURLY_DAYS = 3;
const LEAST_BARS = 8;
const MARGIN_PX = { left: 46, right: 16, top: 14, bottom: 26 };

interface Group {
  startsAt: string | null;
  count: number;
}

/** `total` is how many conflicts fit the filter. The trend is read again when it changes. */
export function Trend({
  filter,
  clock,
  total,
}: {
  filter: HistoryFilter;
  clock: NetworkClock;
  total: number;
}): ReactNode {
  const variables = { filter, timeZone: clock.timeZone };
  const options = { version: total, keepsLast: true };
  const daily = useQuery(TREND, { ...variables, by: 'DAY' }, options);
  const days = daily.data?.conflictGroups.map(({ startsAt }) => Date.parse(startsAt!)) ?? [];
  const step = days.length > 0 && days.at(-1)! - days[0] < (HOURLY_DAYS - 0.5) * STEP_MS.DAY ? 'HOUR' : 'DAY';
  const hourly = useQuery(TREND, step === 'HOUR' ? { ...variables, by: 'HOUR' } : undefined, options);
  const query = step === 'HOUR' ? hourly : daily;
  const groups = query.data?.conflictGroups;
  return (
    <Panel
      title="When"
      className="trend"
      tools={<span className="muted">Conflicts by the {step.toLowerCase()}</span>}
    >
      {!groups ? (
        <Pending of={query} />
      ) : groups.length === 0 ? (
        <Empty title="Nothing to chart" />
      ) : (
        <Bars {...{ groups, step, clock }} />
      )}
    </Panel>
  );
}

function Bars({
  groups,
  step,
  clock,
}: {
  groups: Group[];
  step: keyof typeof STEP_MS;
  clock: NetworkClock;
}): ReactNode {
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);
  const { width, height } = useSize(frame) ?? { width: 600, height: 160 };
  const firstMs = Date.parse(groups[0].startsAt!);
  // Rounded, as a day on which the clocks change is an hour longer or shorter.
  const placeOf = ({ startsAt }: Group): number =>
    Math.round((Date.parse(startsAt!) - firstMs) / STEP_MS[step]);
  const barCount = Math.max(LEAST_BARS, placeOf(groups.at(-1)!) + 1);
  const x = scaleLinear([0, barCount], [MARGIN_PX.left, width - MARGIN_PX.right]);
  const y = scaleLinear(
    [
      0,
      Math.max(
        4,
        max(groups, ({ count }) => count)!,
      ),
    ],
    [height - MARGIN_PX.bottom, MARGIN_PX.top],
  ).nice(4);
  const barPx = x(1) - x(0);
  const nameOf = (place: number): string =>
    step === 'DAY'
      ? clock.date(firstMs + (place + 0.5) * STEP_MS.DAY)
      : clock.dateTime(firstMs + place * STEP_MS.HOUR).slice(5, 16);
  const namedEvery = Math.ceil(100 / barPx);
  const described = groups.slice(-60).map((group) => `${nameOf(placeOf(group))}: ${group.count}`);

  return (
    <div ref={setFrame} className="bars">
      <svg role="img" aria-label={`Conflicts by the ${step.toLowerCase()}. ${described.join('; ')}`}>
        <g className="axis">
          {y.ticks(4).map((count) => (
            <g key={count} transform={`translate(0 ${y(count)})`}>
              <path className="grid" d={`M${x(0)} 0H${x(barCount)}`} />
              <text className="row-name" x={x(0) - 8}>
                {count}
              </text>
            </g>
          ))}
          {range(0, barCount - namedEvery / 3, namedEvery).map((place) => (
            <text key={place} x={x(place + 0.5)} y={height - 8} textAnchor="middle">
              {nameOf(place)}
            </text>
          ))}
        </g>
        {groups.map((group) => (
          <rect
            key={group.startsAt}
            x={x(placeOf(group) + 0.15)}
            y={y(group.count)}
            width={Math.max(1, barPx * 0.7)}
            height={y(0) - y(group.count)}
          >
            <title>{`${nameOf(placeOf(group))}: ${counted(group.count, 'conflict')}`}</title>
          </rect>
        ))}
      </svg>
    </div>
  );
}
