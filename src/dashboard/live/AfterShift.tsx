// A screen that was left on a shift goes on showing the tunnel, and then the next shift. One that was opened on a
// past shift stays in the past.
import { History } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import type { MapNetwork } from '../../model/geometry/map-network';
import { paths } from '../shell/paths';
import { useRealShift } from '../shifts/active-shifts';
import type { ShownShift, ShownShiftState } from '../shifts/use-shift';
import { Banner } from '../ui/Banner';
import { isUnderground, useTracked } from './tracked';

interface Watched {
  state?: ShownShiftState;
  /** Whether this screen saw the shift while it was active. */
  wasActive: boolean;
}

/** Once a watched shift is over, its vehicles are put where their trackers have them since. */
export function useWatched(shift: ShownShift, network: MapNetwork, given?: ShownShiftState): Watched {
  const [wasActive, setWasActive] = useState(false);
  if (given?.status === 'ACTIVE' && !wasActive) setWasActive(true);
  const isLeftOver = wasActive && given?.status !== 'ACTIVE' && shift.rehearsalSpeed === null;
  const { data, dataUpdatedAt } = useTracked(isLeftOver ? shift.networkId : undefined);
  const state = useMemo(() => {
    if (!given || !data) return given;
    const secondsOf = (momentMs: number): number => (momentMs - Date.parse(shift.startsAt)) / 1000;
    const vehicles = given.vehicles.map((vehicle) => {
      const fix = data.positions.find(({ vehicleId }) => vehicleId === vehicle.vehicleId);
      const lastFixSeconds = fix ? secondsOf(Date.parse(fix.at)) : -Infinity;
      if (!fix || lastFixSeconds <= given.nowSeconds || (fix.node ?? fix.from) === null) return vehicle;
      return {
        ...vehicle,
        lastFixSeconds,
        aheadMeters: null,
        place: isUnderground(fix, network) ? fix : null,
      };
    });
    return { ...given, vehicles, nowSeconds: secondsOf(dataUpdatedAt) };
  }, [given, data, dataUpdatedAt, shift, network]);
  return { state, wasActive };
}

export function AfterShift({ shift, wasActive }: { shift: ShownShift; wasActive: boolean }): ReactNode {
  const next = useRealShift(shift.networkId);
  const hasNext = next !== undefined && next.id !== shift.id;
  if (hasNext && wasActive) return <Redirect to={paths.live(next.id)} />;
  const action = (
    <Link className="button small" href={paths.networkLive(shift.networkId)}>
      {hasNext ? 'Go to the shift under way' : 'See the site now'}
    </Link>
  );
  return (
    <Banner tone="warning" icon={History} action={action}>
      This shift is over. Vehicles are shown where {wasActive ? 'they were last seen' : 'it left them'}.
    </Banner>
  );
}
