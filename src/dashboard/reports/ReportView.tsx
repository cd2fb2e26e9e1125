import { CalendarClock, ChevronLeft, ChevronRight, Printer, Sheet } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { request } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { saveExported } from '../files/download';
import { HistoryFrame } from '../history/HistoryFrame';
import { shiftName, type HistoryProps, type PastShift } from '../history/network-and-shifts';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { InputField, SelectField, type Option } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { Empty, Pending, Spinner } from '../ui/states';
import {
  PERIOD_REPORT,
  PERIOD_WORKBOOK,
  SHIFT_REPORT,
  SHIFT_WORKBOOK,
  type PeriodInput,
  type Report,
} from './operations';
import { daysAfter, daysOf, isDate, type Period } from './periods';
import { ReportSheet } from './ReportSheet';
import './report.css';

const SPANS: Option<Period | 'shift'>[] = [
  ['shift', 'One shift'],
  ['day', 'A day'],
  ['week', 'A week'],
  ['month', 'A month'],
];
const KINDS: Option<Report['kind']>[] = [
  ['REAL', 'Real shifts'],
  ['REHEARSAL', 'Rehearsals'],
  ['SIMULATED', 'Simulated shifts'],
];

const kindOf = ({ isRehearsal, isSimulated }: PastShift): Report['kind'] =>
  isRehearsal ? 'REHEARSAL' : isSimulated ? 'SIMULATED' : 'REAL';

function chosenOf<Value>(options: Option<Value>[], text: string | undefined): Value | undefined {
  return options.find(([value]) => value === text)?.[0];
}

export function ReportView({ networkId }: { networkId: string }): ReactNode {
  return (
    <HistoryFrame networkId={networkId} page="Report">
      {(history) =>
        history.shifts.length === 0 ? (
          <Empty icon={CalendarClock} title="No shift yet">
            Start a shift or a rehearsal from a plan. Its loads, and where its time went, are then shown here.
          </Empty>
        ) : (
          <ChosenReport {...history} />
        )
      }
    </HistoryFrame>
  );
}

function ChosenReport({ network, shifts }: HistoryProps): ReactNode {
  const address = useAddress();
  const ownZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([network.timeZone ?? ownZone, ownZone, 'UTC'])];
  const timeZone = zones.find((zone) => zone === address.get('zone')) ?? zones[0];
  const clock = useMemo(() => new NetworkClock(timeZone), [timeZone]);

  const span = chosenOf(SPANS, address.get('span')) ?? 'shift';
  // A link may name a shift that is too old to be listed.
  const shiftId = address.get('shift') ?? (shifts.find(({ isRehearsal }) => !isRehearsal) ?? shifts[0]).id;
  const shift = shifts.find(({ id }) => id === shiftId);
  const kind = chosenOf(KINDS, address.get('kind')) ?? (shift ? kindOf(shift) : 'REAL');
  const typedDate = address.get('date');
  const date = isDate(typedDate) ? typedDate : clock.date((shift ?? shifts[0]).startsAt);
  const input: PeriodInput | undefined =
    span === 'shift' ? undefined : { networkId: network.id, ...daysOf(span, date), timeZone, kind };

  // Fixes may come in long after a shift has ended.
  const everyMs = !input && shift?.status === 'ACTIVE' ? 10_000 : 60_000;
  const ofShift = useQuery(SHIFT_REPORT, input ? undefined : { shiftId, timeZone }, { everyMs });
  const ofPeriod = useQuery(PERIOD_REPORT, input && { input }, { everyMs });
  const query = input ? ofPeriod : ofShift;
  const report = query.data?.report;
  const save = useAction(async () => {
    const answer = await (input
      ? request(PERIOD_WORKBOOK, { input })
      : request(SHIFT_WORKBOOK, { shiftId, timeZone }));
    saveExported(answer.report.workbook);
  });
  const shiftOptions = shifts.map((each): Option<string> => [each.id, shiftName(each, clock)]);

  return (
    <div className="sheet report">
      <section className="row fields report-tools" aria-label="What to report">
        <SelectField
          label="Report on"
          value={span}
          options={SPANS}
          onChange={(to) => address.set({ span: to })}
        />
        {input ? (
          <>
            <IconButton
              icon={ChevronLeft}
              label={`The ${span} before`}
              onClick={() => address.set({ date: daysAfter(input.firstDay, -1) })}
            />
            <InputField
              label="Date"
              type="date"
              value={typedDate ?? date}
              onChange={({ target }) => address.set({ date: target.value })}
            />
            <IconButton
              icon={ChevronRight}
              label={`The ${span} after`}
              onClick={() => address.set({ date: daysAfter(input.lastDay, 1) })}
            />
            <SelectField
              label="Count"
              value={kind}
              options={KINDS}
              onChange={(to) => address.set({ kind: to })}
            />
          </>
        ) : (
          <SelectField
            label="Shift"
            value={shiftId}
            options={shift ? shiftOptions : [[shiftId, 'An earlier shift'], ...shiftOptions]}
            onChange={(id) => address.set({ shift: id, date: undefined, kind: undefined })}
          />
        )}
        <SelectField
          label="Time zone"
          value={timeZone}
          options={zones.map((zone) => [zone, zone])}
          onChange={(zone) => address.set({ zone })}
        />
        <button className="button push" disabled={!report} onClick={() => window.print()}>
          <Printer /> Print
        </button>
        <button className="button" disabled={!report || save.isPending} onClick={() => save.mutate()}>
          {save.isPending ? <Spinner /> : <Sheet />} Workbook
        </button>
      </section>
      {!report ? (
        <Pending of={query} />
      ) : report.shifts.length === 0 ? (
        <Empty icon={CalendarClock} title="No such shift started on these days">
          From {input?.firstDay} to {input?.lastDay}. Real shifts, rehearsals and a simulated week are counted
          apart.
        </Empty>
      ) : (
        <ReportSheet report={report} clock={clock} days={input} />
      )}
    </div>
  );
}
