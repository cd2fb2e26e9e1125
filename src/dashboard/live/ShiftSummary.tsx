import { memo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { ExportMenu } from '../files/ExportMenu';
import { LikelyEnd } from '../forecasts/ForecastList';
import { paths } from '../shell/paths';
import { END_SHIFT } from '../shifts/actions';
import { useRealShift } from '../shifts/active-shifts';
import { CallVehicle } from '../shifts/CallVehicle';
import { NetworkClock } from '../ui/clock';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField } from '../ui/Field';
import { Figure } from '../ui/Figure';
import { counted, roughly } from '../ui/words';
import { AddTrip } from './AddTrip';
import { PlaceVehicle } from './ByHand';
import { LATE_SECONDS } from './condition';
import { Evacuate } from './Evacuation';
import type { LiveProps } from './live-props';
import { NextShift } from './NextShift';
import { nodeOptions } from './places';
import { useSelection } from './use-selection';

export const ShiftSummary = memo(function ShiftSummary(props: LiveProps): ReactNode {
  const { shift, network, state, conditions, timeline, mayAct } = props;
  const { status, nowSeconds, expectedEndSeconds, isEndKnown, staysOpen, vehicles } = state;
  const mayControl = useMayControl();
  const isLatest = (useRealShift(shift.networkId)?.id ?? shift.id) === shift.id;
  const [, select] = useSelection();
  const isRehearsal = shift.rehearsalSpeed !== null;
  const noun = isRehearsal ? 'rehearsal' : 'shift';
  const underground = vehicles.filter(({ place }) => place);
  const behindSeconds = expectedEndSeconds - shift.plannedSchedule.makespanSeconds;
  const standing =
    Math.abs(behindSeconds) < 60
      ? 'as planned'
      : `${roughly(behindSeconds)} ${behindSeconds > 0 ? 'late' : 'early'}`;
  const end = (form: FormData): Promise<unknown> =>
    mutate(END_SHIFT, { input: { shiftId: shift.id, reason: textOf(form, 'reason') } });

  return (
    <section className="summary shift-summary" aria-label="The shift">
      <dl className="figures">
        <Figure
          name={`Time, ${new NetworkClock(shift.scenario.timeZone).timeZone}`}
          note={nowSeconds < 0 && `starts in ${roughly(nowSeconds)}`}
        >
          {timeline.time(nowSeconds)}
        </Figure>
        {status === 'ACTIVE' && !isEndKnown && (
          <Figure name="Expected end" note="work is blocked" tone="warning">
            Unknown
          </Figure>
        )}
        {status === 'ACTIVE' && isEndKnown && staysOpen && (
          <Figure name="Work done by" note="stays open">
            {timeline.minute(Math.max(nowSeconds, expectedEndSeconds))}
          </Figure>
        )}
        {(status === 'FINISHED' || (status === 'ACTIVE' && isEndKnown && !staysOpen)) && (
          <Figure
            name={status === 'ACTIVE' ? 'Expected end' : 'Ended'}
            note={standing}
            tone={behindSeconds >= LATE_SECONDS.serious && 'warning'}
          >
            {timeline.minute(expectedEndSeconds)}
          </Figure>
        )}
        <LikelyEnd forecast={props.forecast} timeline={timeline} />
        <Figure name="Underground" note={`of ${vehicles.length}`}>
          {underground.length}
        </Figure>
        <Figure name="Waiting">{conditions.filter(({ isHeldUp }) => isHeldUp).length}</Figure>
      </dl>
      <div className="row">
        {isRehearsal && <span className="tag accent">Rehearsal at {shift.rehearsalSpeed}× speed</span>}
        {status !== 'ACTIVE' && (
          <>
            <span className="tag" role="status">
              {status === 'FINISHED' ? 'Finished' : `Ended early. ${state.endReason ?? ''}`}
            </span>
            <Link className="button" href={paths.plan(shift.scenario.id)}>
              Plan the next
            </Link>
          </>
        )}
        {mayAct && (
          <>
            <AddTrip {...props} />
            <CallVehicle
              on={{ shiftId: shift.id }}
              places={nodeOptions(network).map(([id]) => id)}
              onCalled={(id) => id !== null && select({ type: 'vehicle', id })}
            />
            <PlaceVehicle {...props} />
            <Evacuate {...props} />
          </>
        )}
        {shift.isSimulated && <span className="tag warning">Simulated</span>}
        {mayControl && !isRehearsal && !shift.isSimulated && isLatest && <NextShift {...props} />}
        <ExportMenu of="shift" input={{ shiftId: shift.id }} />
        {mayAct && (
          <DialogButton
            name={`End ${noun}`}
            title={`End this ${noun}?`}
            action={`End the ${noun}`}
            onSubmit={end}
          >
            <p>
              No further permission is given, and it can’t be taken up again.
              {underground.length > 0 && ` Still underground: ${counted(underground.length, 'vehicle')}.`}
            </p>
            <InputField label="Reason (optional)" name="reason" />
          </DialogButton>
        )}
      </div>
    </section>
  );
});
