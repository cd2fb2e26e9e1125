import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAddress } from '../ui/address';
import type { NetworkClock } from '../ui/clock';
import { Figure } from '../ui/Figure';
import { counted, quantity, roughly, sentenceCase } from '../ui/words';
import { countColumn, minutesColumn, shareOfPlan, textColumn, timeColumn } from './columns';
import { Losses } from './Losses';
import type { Report, RowOf } from './operations';
import { Section } from './Section';
import { VehicleTimes } from './VehicleTimes';

interface Props {
  report: Report;
  clock: NetworkClock;
  /** Absent for one shift. */
  days?: { firstDay: string; lastDay: string };
}

type Shift = RowOf<'shifts'>;

const STATES = { ACTIVE: 'Under way', FINISHED: 'Finished', CANCELLED: 'Ended' };

/** Not in days, since it is a sum over vehicles or faces. */
const inAll = (seconds: number): string =>
  seconds < 36_000 ? roughly(seconds) : `${quantity(Math.round(seconds / 3600))} h`;

export function ReportSheet({ report, clock, days }: Props): ReactNode {
  const { totals, shifts } = report;
  const isLong = days !== undefined || totals.seconds >= 86_400;
  const when = ({ at }: { at: string }): string =>
    isLong ? clock.dateTime(at).slice(0, 16) : clock.time(at);
  return (
    <>
      <Heading {...{ report, clock, days }} />
      <section className="summary" aria-label="Totals">
        <dl className="figures">
          <Figure name="Loads of muck" note={`of ${quantity(totals.plannedLoads)}`}>
            {quantity(totals.loads)}
          </Figure>
          {totals.tonnes + totals.plannedTonnes > 0 && (
            <Figure name="Tonnes" note={`of ${quantity(totals.plannedTonnes)}`}>
              {quantity(totals.tonnes)}
            </Figure>
          )}
          <Figure name="Trips" note={`of ${quantity(totals.plannedTrips)}`}>
            {quantity(totals.trips)}
          </Figure>
          <Figure name="Faces waited">{inAll(totals.faceWaitingSeconds)}</Figure>
          <Figure name="Vehicles lost">{inAll(totals.lostSeconds)}</Figure>
          <Figure name="Deadlines missed" tone={totals.lateCount > 0 && 'warning'}>
            {totals.lateCount}
          </Figure>
        </dl>
      </section>
      <div className="report-sections">
        <Loads faces={report.faces} />
        <Section<RowOf<'faceWaits'>>
          title="Faces waiting for a truck"
          rows={report.faceWaits}
          none="No face had work for a truck."
          columns={[
            textColumn('Face', ({ node }) => node),
            timeColumn('Waited', ({ waitingSeconds }) => waitingSeconds),
            timeColumn('In the whole plan', ({ plannedWaitingSeconds }) => plannedWaitingSeconds),
            timeColumn('With a vehicle', ({ servedSeconds }) => servedSeconds),
          ]}
          note="A face waits while it has muck to load, or a pour has begun, and no vehicle is there."
        />
        <VehicleTimes vehicles={report.vehicles} />
        <Losses losses={report.losses} />
        <Section<RowOf<'late'>>
          isWide
          title="Late concrete and other deadlines"
          rows={report.late}
          none="Nothing was late."
          columns={[
            { name: 'Time', cell: when },
            textColumn('What', ({ description }) => description),
            textColumn('Vehicle', ({ vehicleId }) => vehicleId),
            textColumn('Place', ({ node }) => node),
            minutesColumn('Minutes late', ({ lateSeconds }) => lateSeconds),
          ]}
        />
        <Section<RowOf<'actions'>>
          isWide
          title="Controllers’ actions"
          rows={report.actions}
          none="No controller stepped in."
          columns={[
            { name: 'Time', cell: when },
            textColumn('Who', ({ actor }) => actor),
            textColumn('What', ({ description }) => description),
            textColumn('Why', ({ reason }) => reason),
          ]}
        />
        {days && <Shifts {...{ shifts, clock }} />}
      </div>
    </>
  );
}

function Heading({ report: { name, kind, shifts, timeZone }, clock, days }: Props): ReactNode {
  const [{ startsAt, status, endReason, totals }] = shifts;
  const minuteOf = (moment: string | number): string => clock.dateTime(moment).slice(0, 16);
  const endMs = Date.parse(startsAt) + 1000 * totals.seconds;
  const end = clock.date(endMs) === clock.date(startsAt) ? clock.minute(endMs) : minuteOf(endMs);
  const span = days
    ? [...new Set([days.firstDay, days.lastDay])].join(' to ')
    : `${minuteOf(startsAt)} to ${end}`;
  return (
    <div>
      <h2 className="sheet-title">
        {days ? 'Report' : 'Shift report'}: <bdi>{name}</bdi>
      </h2>
      <p className="row">
        <span>
          {span} <span className="muted">({timeZone})</span>
          {days && `, ${counted(shifts.length, 'shift')}`}
        </span>
        {kind !== 'REAL' && <span className="tag warning">{sentenceCase(kind)}: no real vehicles</span>}
        {shifts.some((one) => one.status === 'ACTIVE') && (
          <span className="tag accent">Under way: figures so far</span>
        )}
        {!days && status === 'CANCELLED' && (
          <span className="muted">
            {STATES.CANCELLED}: <bdi>{endReason}</bdi>
          </span>
        )}
      </p>
    </div>
  );
}

function Loads({ faces }: Pick<Report, 'faces'>): ReactNode {
  type Face = RowOf<'faces'>;
  const isPartDue = faces.some(({ dueLoads, plannedLoads }) => dueLoads < plannedLoads);
  const unweighed = faces.reduce((count, { unweighedLoads }) => count + unweighedLoads, 0);
  const hasWeight = ({ tonnes, plannedTonnes }: Face): boolean => tonnes + plannedTonnes > 0;
  return (
    <Section<Face>
      title="Loads by face"
      rows={faces}
      none="No loads were planned or carried."
      columns={[
        textColumn('Face', ({ node }) => node),
        { name: 'What', cell: ({ kind, direction }) => sentenceCase(`${kind}_${direction}`) },
        countColumn('Loads', ({ loads }) => loads),
        ...(isPartDue ? [countColumn<Face>('Due', ({ dueLoads }) => dueLoads)] : []),
        countColumn('Plan', ({ plannedLoads }) => plannedLoads),
        countColumn('Tonnes', (face) => (hasWeight(face) ? face.tonnes : undefined)),
        countColumn('Plan, t', (face) => (hasWeight(face) ? face.plannedTonnes : undefined)),
        {
          name: 'Of plan',
          kind: 'number',
          cell: (face) =>
            face.plannedTonnes > 0 && face.unweighedLoads === 0
              ? shareOfPlan(face.tonnes, face.plannedTonnes)
              : shareOfPlan(face.loads, face.plannedLoads),
        },
      ]}
      note={[
        'A load weighs its vehicle’s capacity, in the unit that it was entered in.',
        unweighed > 0 && `No capacity is known for ${counted(unweighed, 'load')}.`,
        isPartDue && 'Due is what the plan had done by the same time.',
      ]
        .filter(Boolean)
        .join(' ')}
    />
  );
}

function Shifts({ shifts, clock }: { shifts: Shift[]; clock: NetworkClock }): ReactNode {
  const address = useAddress();
  return (
    <Section<Shift>
      isWide
      title="Shifts"
      rows={shifts}
      none="There were none."
      columns={[
        {
          name: 'Start',
          cell: ({ shiftId, startsAt }) => (
            <Link href={address.linkWith({ span: undefined, shift: shiftId })}>
              {clock.dateTime(startsAt).slice(0, 16)}
            </Link>
          ),
        },
        { name: 'State', cell: ({ status }) => STATES[status] },
        timeColumn('Length', ({ totals }) => totals.seconds),
        countColumn('Loads', ({ totals }) => totals.loads),
        countColumn('Plan', ({ totals }) => totals.plannedLoads),
        countColumn('Tonnes', ({ totals }) =>
          totals.tonnes + totals.plannedTonnes > 0 ? totals.tonnes : undefined,
        ),
        timeColumn('Faces waited', ({ totals }) => totals.faceWaitingSeconds),
        timeColumn('Vehicles lost', ({ totals }) => totals.lostSeconds),
        countColumn('Late', ({ totals }) => totals.lateCount),
      ]}
    />
  );
}
