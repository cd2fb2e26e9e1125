import { CircleAlert, OctagonX, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { connection } from '../api/connection';
import { useStore } from '../api/store';
import { failedAction } from '../api/use-action';
import { useActiveShifts, useShiftsInReach } from '../shifts/active-shifts';
import { Banner } from '../ui/Banner';
import { useNowMs } from '../ui/use-now';
import { roughly } from '../ui/words';
import type { Whereabouts } from './ViewLinks';

/** What must be seen on every view: that it is out of date, that an action failed, and that everyone is stopped. */
export function Notices({ networkId, shiftId }: Partial<Whereabouts>): ReactNode {
  const { error: trouble } = useActiveShifts();
  const stopped = useShiftsInReach(networkId, shiftId).filter(({ allStopped }) => allStopped);
  const { lostAtMs } = useStore(connection);
  const failure = useStore(failedAction);
  const dismiss = (
    <button className="button small" onClick={() => failedAction.set(undefined)}>
      Dismiss
    </button>
  );
  return (
    <>
      {lostAtMs !== undefined && (
        <Banner tone="alarm" icon={WifiOff} action={<Age sinceMs={lostAtMs} />}>
          Disconnected from the server. What you see is out of date. Reconnecting…
        </Banner>
      )}
      {lostAtMs === undefined && trouble && (
        <Banner tone="warning" icon={CircleAlert}>
          What you see may be out of date. {trouble.message}
        </Banner>
      )}
      {stopped.map(({ id, isRehearsal, scenario }) => (
        <Banner key={id} tone="alarm" icon={OctagonX}>
          Everyone is stopped in {isRehearsal && 'the rehearsal of '}
          <bdi>{scenario.name}</bdi>. No vehicle may move until a controller lets them go on.
        </Banner>
      ))}
      {failure && (
        <Banner tone="alarm" icon={CircleAlert} action={dismiss}>
          That did not work. {failure.message}
        </Banner>
      )}
    </>
  );
}

function Age({ sinceMs }: { sinceMs: number }): ReactNode {
  return <span>for {roughly(Math.max(0, useNowMs() - sinceMs) / 1000)}</span>;
}
