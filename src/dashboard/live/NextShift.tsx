import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../api/request';
import { paths } from '../shell/paths';
import { START_NEXT_SHIFT } from '../shifts/actions';
import { NetworkClock } from '../ui/clock';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField } from '../ui/Field';
import { DAY_SECONDS, readTimeOfDay, timeOfDayText } from '../ui/typed';
import { TimeField } from '../ui/TypedField';
import { useNowMs } from '../ui/use-now';
import type { LiveProps } from './live-props';

/** The same plan on another day. It is offered for the day after this shift's, or for today where that has gone by. */
export function NextShift({ shift, state }: LiveProps): ReactNode {
  const [, navigate] = useLocation();
  const clock = new NetworkClock(shift.scenario.timeZone);
  const dayAfter = new Date(Date.parse(clock.date(shift.startsAt)) + DAY_SECONDS * 1000)
    .toISOString()
    .slice(0, 10);
  const today = clock.date(useNowMs(60_000));
  const replaceActive = state.status === 'ACTIVE';
  const start = async (form: FormData): Promise<void> => {
    const startMs = clock.momentMs(
      `${textOf(form, 'day')}T${timeOfDayText(readTimeOfDay(textOf(form, 'time')!)!)}`,
    );
    if (Number.isNaN(startMs)) throw new Error('That is not a day on which a shift can start.');
    const input = { shiftId: shift.id, startsAt: new Date(startMs).toISOString(), replaceActive };
    navigate(paths.live((await mutate(START_NEXT_SHIFT, { input })).shift!.id));
  };
  return (
    <DialogButton
      name="Next shift"
      title="Start the next shift"
      action="Start the next shift"
      onSubmit={start}
    >
      <p>
        It has the same plan. It takes over unfinished work, and vehicles where they stand.
        {replaceActive && ' This shift ends now.'}
      </p>
      <div className="row fields even">
        <InputField
          label="Day"
          name="day"
          type="date"
          min={today}
          max="2999-12-31"
          defaultValue={dayAfter > today ? dayAfter : today}
          required
        />
        <TimeField
          label={`Time, ${clock.timeZone}`}
          name="time"
          defaultValue={clock.minute(shift.startsAt)}
          required
        />
      </div>
    </DialogButton>
  );
}
