import { CircleAlert } from 'lucide-react';
import { memo, useMemo, type ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { useForecast } from '../forecasts/use-forecast';
import { useMapNetwork } from '../map/use-map-network';
import { ShiftFrame } from '../shifts/ShiftFrame';
import { useShiftState, useTimeline, type ShownShift } from '../shifts/use-shift';
import { useAddress } from '../ui/address';
import { Banner } from '../ui/Banner';
import { Panel } from '../ui/Panel';
import { Pending } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { AfterShift, useWatched } from './AfterShift';
import { Alerts } from './Alerts';
import { conditionsOf } from './condition';
import { EvacuationPanel } from './Evacuation';
import { Finder } from './Finder';
import type { LiveProps } from './live-props';
import { LiveMap } from './LiveMap';
import { SegmentPanel } from './SegmentPanel';
import { ShiftSummary } from './ShiftSummary';
import { useSelection } from './use-selection';
import { VehiclePanel } from './VehiclePanel';
import { VehicleTable } from './VehicleTable';
import { WorkPanel } from './WorkPanel';
import './live.css';
import './side.css';

/** The map takes every update. Text that changed as often could not be read. */
const TEXT_EVERY_MS = 700;
const REHEARSAL_STALE_SECONDS = 5;

export function LiveView({ shiftId }: { shiftId: string }): ReactNode {
  return (
    <ShiftFrame view="Live" shiftId={shiftId}>
      {(shift) => <Live shift={shift} />}
    </ShiftFrame>
  );
}

function Live({ shift }: { shift: ShownShift }): ReactNode {
  const network = useMapNetwork(shift.scenario);
  const timeline = useTimeline(shift);
  const hidesMap = useAddress().get('map') === 'hidden';
  const following = useShiftState(shift);
  const { state, wasActive } = useWatched(shift, network, following.state);
  const { error, isCurrent, ageSeconds } = following;
  const slowState = useThrottled(state, TEXT_EVERY_MS) ?? state;
  const conditions = useMemo(() => slowState && conditionsOf(slowState, network), [slowState, network]);
  const mayControl = useMayControl();
  const forecast = useForecast(shift.id, state?.status === 'ACTIVE');
  if (!state || !slowState || !conditions) return <Pending of={following} />;

  const isActive = state.status === 'ACTIVE';
  const isReal = shift.rehearsalSpeed === null;
  const hasStalled = isActive && isCurrent && !isReal && ageSeconds > REHEARSAL_STALE_SECONDS;
  const props = {
    shift,
    network,
    timeline,
    conditions,
    forecast,
    state: slowState,
    mayAct: mayControl && isActive,
  };
  return (
    <>
      {(error ?? hasStalled) && (
        <Banner tone="warning" icon={CircleAlert}>
          Nothing new has come since {timeline.time(state.nowSeconds - (isReal ? ageSeconds : 0))}.{' '}
          {error?.message ?? 'The server may be overloaded.'}
        </Banner>
      )}
      {isReal && !isActive && <AfterShift shift={shift} wasActive={wasActive} />}
      <ShiftSummary {...props} />
      <div className={isCurrent ? 'workspace live' : 'workspace live out-of-date'}>
        <div className="column grow">
          {!hidesMap && (
            <Panel title="Map" heading={null} className="live-map">
              <LiveMap {...{ network, state, timeline }} />
            </Panel>
          )}
          <VehicleTable {...props} />
        </div>
        <Side {...props} />
      </div>
    </>
  );
}

const Side = memo(function Side(props: LiveProps): ReactNode {
  const [selection] = useSelection();
  const { network, conditions } = props;
  const vehicleId = selection?.type === 'vehicle' ? selection.id : undefined;
  const condition = conditions.find(({ vehicle }) => vehicle.vehicleId === vehicleId);
  const segment = selection?.type === 'segment' ? network.between(selection.from, selection.to) : undefined;
  return (
    <div className="side column">
      <Finder network={network} vehicleIds={conditions.map(({ vehicle }) => vehicle.vehicleId)} />
      <EvacuationPanel {...props} />
      {condition && <VehiclePanel key={vehicleId} {...props} condition={condition} />}
      {segment && (
        <SegmentPanel key={JSON.stringify([segment.from, segment.to])} {...props} segment={segment} />
      )}
      <Alerts {...props} />
      <WorkPanel {...props} />
    </div>
  );
});
