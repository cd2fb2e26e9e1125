import { mean, sort, sum } from 'd3-array';
import { CalendarClock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { ExportMenu } from '../files/ExportMenu';
import { LATE_SECONDS } from '../live/condition';
import { paths } from '../shell/paths';
import { useAddress } from '../ui/address';
import { timeOfDay } from '../ui/clock';
import { SelectField } from '../ui/Field';
import { Figure } from '../ui/Figure';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table, type TableColumn } from '../ui/Table';
import { elapsed, roughly, sentenceCase, signed } from '../ui/words';
import { HistoryFrame } from './HistoryFrame';
import { shiftName, type PastShift, type HistoryProps } from './network-and-shifts';

const TRIP_OUTCOMES = graphql(`
  query TripOutcomes($shiftId: ID!) {
    tripOutcomes(shiftId: $shiftId) {
      tripId
      vehicleId
      status
      from
      stops
      to
      latenessSeconds
      planned {
        startSeconds
        endSeconds
        cycleSeconds
        waitingSeconds
      }
      actual {
        startSeconds
        endSeconds
        cycleSeconds
        waitingSeconds
      }
    }
  }
`);

export function OutcomesView({ networkId }: { networkId: string }): ReactNode {
  const shiftId = useAddress().get('shift');
  return (
    <HistoryFrame networkId={networkId} page="Plan against actual">
      {(history) =>
        history.shifts.length === 0 ? (
          <Empty icon={CalendarClock} title="No shift yet">
            Start a shift or a rehearsal from a plan. Each of its trips is then compared with the plan here.
          </Empty>
        ) : (
          <Outcomes
            {...history}
            shift={history.shifts.find(({ id }) => id === shiftId) ?? history.shifts[0]}
          />
        )
      }
    </HistoryFrame>
  );
}

function Outcomes({ network, shifts, clock, shift }: HistoryProps & { shift: PastShift }): ReactNode {
  const address = useAddress();
  const query = useQuery(
    TRIP_OUTCOMES,
    { shiftId: shift.id },
    // Fixes may come in long after a shift has ended.
    { everyMs: shift.status === 'ACTIVE' ? 5000 : 15_000 },
  );
  const trips = query.data?.tripOutcomes ?? [];
  type Outcome = (typeof trips)[number];
  const done = trips.filter(({ status }) => status === 'DONE');
  const cancelled = trips.filter(({ status }) => status === 'CANCELLED');
  const timeline = timeOfDay(clock, shift.startsAt);
  const average = (of: (trip: Outcome) => number | null | undefined, format = roughly): string => {
    const seconds = mean(done, of);
    return seconds === undefined ? '–' : format(seconds);
  };
  const pair = (
    name: string,
    field: keyof NonNullable<Outcome['actual']>,
    format: (seconds: number) => string,
  ): TableColumn<Outcome>[] => {
    const text = (seconds?: number | null): string => (seconds == null ? '–' : format(seconds));
    return [
      {
        name: `${name}, plan`,
        kind: 'number',
        cell: ({ planned }) => <span className="muted">{text(planned?.[field])}</span>,
      },
      { name: `${name}, actual`, kind: 'number', cell: ({ actual }) => text(actual?.[field]) },
    ];
  };

  return (
    <div className="workspace">
      <div className="column grow">
        <section className="summary" aria-label="The shift">
          <dl className="figures">
            <Figure
              name="Trips done"
              note={`of ${trips.length}${cancelled.length > 0 ? `, ${cancelled.length} cancelled` : ''}`}
            >
              {done.length}
            </Figure>
            <Figure name="Average lateness">
              {average(({ latenessSeconds }) => latenessSeconds, signed)}
            </Figure>
            <Figure name="Average cycle" note={`planned ${average(({ planned }) => planned?.cycleSeconds)}`}>
              {average(({ actual }) => actual?.cycleSeconds)}
            </Figure>
            <Figure
              name="Waiting"
              note={`planned ${roughly(sum(done, ({ planned }) => planned?.waitingSeconds))}`}
            >
              {roughly(sum(done, ({ actual }) => actual?.waitingSeconds))}
            </Figure>
          </dl>
          <div className="row">
            <SelectField
              inline
              label="Shift"
              value={shift.id}
              options={shifts.map((each) => [each.id, shiftName(each, clock)])}
              onChange={(id) => address.set({ shift: id })}
            />
            <Link className="button" href={paths.diagrams(shift.id)}>
              Its diagrams
            </Link>
            <Link className="button" href={paths.report(network.id, shift.id)}>
              Its report
            </Link>
            <ExportMenu of="shift" input={{ shiftId: shift.id }} />
          </div>
        </section>
        <Panel title="Trips" heading={null} className="grow">
          {query.data ? (
            <Table
              label="Trips, planned and actual"
              rows={sort(trips, ({ planned, actual }) => (planned ?? actual)?.startSeconds)}
              keyOf={({ tripId }) => tripId}
              columns={[
                { name: 'Trip', cell: ({ tripId }) => tripId },
                { name: 'Vehicle', cell: ({ vehicleId }) => vehicleId },
                {
                  name: 'Route',
                  kind: 'wrap',
                  cell: ({ from, stops, to }) => [from, ...stops, to].join(' → '),
                },
                {
                  name: 'State',
                  cell: ({ status }) => (
                    <span
                      className={
                        status === 'CANCELLED' || status === 'UNFINISHED' ? 'tag warning' : undefined
                      }
                    >
                      {sentenceCase(status)}
                    </span>
                  ),
                },
                ...pair('Start', 'startSeconds', timeline.time),
                ...pair('End', 'endSeconds', timeline.time),
                ...pair('Cycle', 'cycleSeconds', elapsed),
                ...pair('Waiting', 'waitingSeconds', elapsed),
                {
                  name: 'Lateness',
                  kind: 'number',
                  cell: ({ latenessSeconds: late }) =>
                    late === null ? (
                      '–'
                    ) : (
                      <span className={late >= LATE_SECONDS.serious ? 'warning-text' : undefined}>
                        {signed(late)}
                      </span>
                    ),
                },
              ]}
            />
          ) : (
            <Pending of={query} />
          )}
        </Panel>
      </div>
    </div>
  );
}
