import { OctagonX, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { RESUME_ALL, STOP_ALL } from '../shifts/actions';
import { useActiveShifts, useShiftsInReach, type RunningShift } from '../shifts/active-shifts';
import { DialogButton } from '../ui/DialogButton';
import type { Whereabouts } from './ViewLinks';

export function StopButtons({ networkId, shiftId }: Partial<Whereabouts>): ReactNode {
  const shifts = useShiftsInReach(networkId, shiftId);
  const mayControl = useMayControl();
  const which = ({ isRehearsal, scenario }: RunningShift): string =>
    shifts.length === 1 ? '' : `: ${isRehearsal ? 'rehearsal' : networkId ? 'real shift' : scenario.name}`;
  return (
    mayControl && shifts.map((shift) => <StopButton key={shift.id} shift={shift} which={which(shift)} />)
  );
}

/** Stopping asks nothing first. Resuming does, so that a second, hasty click doesn't undo the first. */
function StopButton({ shift, which }: { shift: RunningShift; which: string }): ReactNode {
  const input = { shiftId: shift.id };
  const stop = useAction(() => mutate(STOP_ALL, { input }));
  // With its database away, the server still stops the drivers, but can't say that they are stopped.
  const isUnconfirmed = useActiveShifts().isError && stop.isSuccess;
  if (!shift.allStopped) {
    return (
      <button className="button stop" onClick={() => stop.mutate()}>
        <OctagonX /> {isUnconfirmed ? 'Stop sent. Send again' : 'Stop everyone'}
        {which}
      </button>
    );
  }
  return (
    <DialogButton
      name={
        <>
          <Play /> Resume{which}
        </>
      }
      title="Let the vehicles go on?"
      action="Let them go on"
      onSubmit={() => mutate(RESUME_ALL, { input })}
    >
      <p>Drivers get permission to move again at once.</p>
    </DialogButton>
  );
}
