import type { ReactNode } from 'react';
import { Table, type TableColumn } from '../ui/Table';
import { quantity, sentenceCase } from '../ui/words';
import type { LearnedTimes } from './operations';

type Learned = Omit<LearnedTimes['dwells'][number], 'node'>;

/** A difference of this share from the plan stands out. */
const LARGE_SHARE = 0.1;

const secondsText = (seconds: number): string => `${quantity(Math.round(seconds))} s`;
const usageText = ({ kind, loaded }: LearnedTimes['roads' | 'paces'][number]): string =>
  `${sentenceCase(kind)}, ${loaded ? 'loaded' : 'empty'}`;

export function isFarFromPlan({ measuredSeconds, plannedSeconds, isEnough }: Learned): boolean {
  return isEnough && Math.abs(measuredSeconds - plannedSeconds) >= Math.max(1, LARGE_SHARE * plannedSeconds);
}

function differenceText({ measuredSeconds, setSeconds }: Learned): string {
  const percent = Math.round(100 * (measuredSeconds / setSeconds - 1));
  return `${percent < 0 ? '−' : percent > 0 ? '+' : ''}${Math.abs(percent)}%`;
}

const COLUMNS: TableColumn<Learned>[] = [
  { name: 'Set', kind: 'number', cell: ({ setSeconds }) => secondsText(setSeconds) },
  { name: 'In plans', kind: 'number', cell: ({ plannedSeconds }) => secondsText(plannedSeconds) },
  {
    name: 'Measured',
    kind: 'number',
    cell: (row) => (
      <b className={isFarFromPlan(row) ? 'warning-text' : undefined}>{secondsText(row.measuredSeconds)}</b>
    ),
  },
  { name: 'Against set', kind: 'number', cell: differenceText },
  {
    name: 'Spread',
    kind: 'number',
    cell: ({ spreadPercent, isEnough }) => (isEnough ? `±${Math.round(spreadPercent)}%` : '–'),
  },
  {
    name: 'Samples',
    kind: 'number',
    cell: ({ samples, isEnough }) =>
      isEnough ? quantity(samples) : <span className="muted">only {samples}</span>,
  },
];

export const LEARNED_LISTS = [
  ['paces', 'Vehicles'],
  ['roads', 'Roads'],
  ['dwells', 'Dwells'],
] as const;

export function LearnedTable({
  learned,
  list,
}: {
  learned: LearnedTimes;
  list: (typeof LEARNED_LISTS)[number][0];
}): ReactNode {
  switch (list) {
    case 'paces':
      return (
        <Table<LearnedTimes['paces'][number]>
          label="Mean drive along a segment, by vehicle"
          rows={learned.paces}
          columns={[
            { name: 'Vehicles', cell: usageText },
            { name: 'Set speed', kind: 'number', cell: ({ setSpeedKph }) => `${quantity(setSpeedKph)} km/h` },
            ...COLUMNS,
          ]}
        />
      );
    case 'roads':
      return (
        <Table<LearnedTimes['roads'][number]>
          label="Driving times by road"
          rows={learned.roads}
          columns={[
            { name: 'Road', cell: ({ from, to }) => `${from} → ${to}` },
            { name: 'Vehicles', cell: usageText },
            ...COLUMNS,
          ]}
        />
      );
    case 'dwells':
      return (
        <Table<LearnedTimes['dwells'][number]>
          label="Dwells by place"
          rows={learned.dwells}
          columns={[
            { name: 'Place', cell: ({ node }) => <bdi>{node}</bdi> },
            { name: 'Vehicles', cell: ({ kind }) => sentenceCase(kind) },
            ...COLUMNS,
          ]}
        />
      );
  }
}
