import { CircleAlert } from 'lucide-react';
import { memo, useMemo, type ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import type { MapNetwork } from '../../model/geometry/map-network';
import { useMapNetwork } from '../map/use-map-network';
import { ShiftFrame } from '../shifts/ShiftFrame';
import { useShiftState, useTimeline, type Shift, type ShiftState } from '../shifts/use-shift';
import { Banner } from '../ui/Banner';
import type { Timeline } from '../ui/clock';
import { Panel } from '../ui/Panel';
import { Pending } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { Alerts } from './Alerts';
import { conditionsOf } from './condition';
import { Finder } from './Finder';
import { LiveMap } from './LiveMap';
import { Revisions } from './Revisions';
import { SegmentPanel } from './SegmentPanel';
import { ShiftSummary } from './ShiftSummary';
import { useSelection } from './use-selection';
import { VehiclePanel } from './VehiclePanel';
import { VehicleTable } from './VehicleTable';
import './live.css';

/** The map takes every update. Text that changed as often could not be read. */
const TEXT_EVERY_MS = 700;
const REHEARSAL_STALE_SECONDS = 5;

export interface LiveProps {
  shift: Shift;
  state: ShiftState;
  timeline: Timeline;
  /** Whether this user can act on the shift now. */
  mayAct: boolean;
}

export function LiveView({ shiftId }: { shiftId: string }): ReactNode {
  return (
    <ShiftFrame view="Live" shiftId={shiftId}>
      {(shift) => <Live shift={shift} />}
    </ShiftFrame>
  );
}

function Live({ shift }: { shift: Shift }): ReactNode {
  const network = useMapNetwork(shift.scenario);
  const timeline = useTimeline(shift);
  const [selection, select] = useSelection();
  const following = useShiftState(shift);
  const { state, error, isCurrent, ageSeconds } = following;
  const slowState = useThrottled(state, TEXT_EVERY_MS) ?? state;
  const mayControl = useMayControl();
  if (!state || !slowState) return <Pending of={following} />;

  const isActive = state.status === 'ACTIVE';
  const hasStalled =
    isActive && isCurrent && shift.rehearsalSpeed !== null && ageSeconds > REHEARSAL_STALE_SECONDS;
  const props = { shift, timeline, state: slowState, mayAct: mayControl && isActive };
  return (
    <>
      {(error ?? hasStalled) && (
        <Banner tone="warning" icon={CircleAlert}>
          Nothing new has come since{' '}
          {timeline.time(state.nowSeconds - (shift.rehearsalSpeed === null ? ageSeconds : 0))}.{' '}
          {error?.message ?? 'The server may be overloaded.'}
        </Banner>
      )}
      <div className={isCurrent ? 'workspace live' : 'workspace live out-of-date'}>
        <div className="column grow">
          <ShiftSummary {...props} />
          <Panel title="Map" heading={null} className="live-map">
            <LiveMap {...{ network, state, timeline, selection }} onSelect={select} />
          </Panel>
          <VehicleTable {...props} />
        </div>
        <Side {...props} network={network} />
      </div>
    </>
  );
}

const Side = memo(function Side({ network, ...props }: LiveProps & { network: MapNetwork }): ReactNode {
  const [selection] = useSelection();
  const { state } = props;
  const vehicleId = selection?.type === 'vehicle' ? selection.id : undefined;
  const condition = useMemo(
    () => conditionsOf(state).find(({ vehicle }) => vehicle.vehicleId === vehicleId),
    [state, vehicleId],
  );
  const segment = selection?.type === 'segment' ? network.between(selection.from, selection.to) : undefined;
  return (
    <div className="side column">
      <Finder network={network} shift={props.shift} />
      {condition && <VehiclePanel key={vehicleId} {...props} condition={condition} />}
      {segment && (
        <SegmentPanel key={JSON.stringify([segment.from, segment.to])} {...props} segment={segment} />
      )}
      <Alerts {...props} />
      <Revisions {...props} />
    </div>
  );
});
