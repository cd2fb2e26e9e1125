import { rollups, sort, sum } from 'd3-array';
import type { ReactNode } from 'react';
import { countColumn, minutesColumn, textColumn } from './columns';
import type { RowOf } from './operations';
import { Section } from './Section';

type Loss = RowOf<'losses'>;

/** A site has hundreds of places where somebody once waited for a few seconds. */
const MOST_PLACES = 15;

export function Losses({ losses }: { losses: Loss[] }): ReactNode {
  const totalOf = (same: Loss[]): Loss => ({
    ...same[0],
    seconds: sum(same, ({ seconds }) => seconds),
    count: sum(same, ({ count }) => count),
  });
  const byCause = rollups(losses, totalOf, ({ cause }) => cause).map(([, total]) => total);
  const others = losses.slice(MOST_PLACES);
  const figures = [
    minutesColumn<Loss>('Minutes', ({ seconds }) => seconds),
    countColumn<Loss>('Times', ({ count }) => count),
  ];
  return (
    <>
      <Section<Loss>
        title="Minutes lost, by cause"
        rows={sort(byCause, ({ seconds }) => -seconds)}
        none="No vehicle had to wait."
        columns={[
          textColumn('Cause', ({ description }) => description),
          {
            name: 'Counts as',
            cell: ({ use }) => (use === 'UNSEEN' ? 'not seen' : use.toLowerCase().replace('_', ' ')),
          },
          ...figures,
        ]}
        note={
          losses.some(({ cause }) => cause === 'UNRECORDED') &&
          'Where no cause was recorded, all time beyond the set driving times and dwells is counted.'
        }
      />
      <Section<Loss>
        title="Minutes lost, by place"
        rows={losses.slice(0, MOST_PLACES)}
        none="No vehicle had to wait."
        columns={[
          textColumn('Place', ({ from, node }) => (from === null ? node : `${from} → ${node}`)),
          textColumn('Cause', ({ description }) => description),
          ...figures,
        ]}
        note={
          others.length > 0 &&
          `The workbook has ${others.length} more, with ${Math.round(totalOf(others).seconds / 60)} minutes in all.`
        }
      />
    </>
  );
}
