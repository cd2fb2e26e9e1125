import type { ReactNode } from 'react';
import { TRIP } from '../api/fragments';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import type { ChartProps } from '../charts/chart-props';
import { Gantt } from '../charts/Gantt';
import { TimeDistance } from '../charts/TimeDistance';
import { withoutShortWaits, type ChartTrip } from '../charts/trips';
import { useRoute } from '../charts/use-route';
import { ExportMenu } from '../files/ExportMenu';
import { useMapNetwork } from '../map/use-map-network';
import { SCHEDULE } from '../plan/operations';
import { useAddress } from '../ui/address';
import { SelectField, type Option } from '../ui/Field';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { useTabs } from '../ui/use-tabs';
import { useActiveShifts } from './active-shifts';
import { ShiftFrame } from './ShiftFrame';
import { useTimeline, type ShownShift } from './use-shift';

const DRIVEN = graphql(
  `
    query Driven($id: ID!, $withRevision: Boolean!) {
      shift(id: $id) {
        nowSeconds
        drivenSchedule {
          trips {
            ...Trip
          }
          conflicts {
            kind
            node
            atSeconds
            vehicleIds
          }
        }
        schedule @include(if: $withRevision) {
          trips {
            ...Trip
          }
        }
      }
    }
  `,
  [TRIP],
);

const NO_TRIPS: ChartTrip[] = [];
const AGAINST: Option<string>[] = [
  ['plan', 'First plan'],
  ['revision', 'Latest revision'],
];
const WINDOWS: Option<string>[] = [
  ['all', 'Whole shift'],
  ['120', '2 hours around now'],
  ['40', '40 minutes around now'],
];

export function DiagramsView({ shiftId }: { shiftId: string }): ReactNode {
  return (
    <ShiftFrame view="Diagrams" shiftId={shiftId}>
      {(shift) => <Diagrams shift={shift} />}
    </ShiftFrame>
  );
}

function Diagrams({ shift }: { shift: ShownShift }): ReactNode {
  const address = useAddress();
  const network = useMapNetwork(shift.scenario);
  const timeline = useTimeline(shift);
  const [tab, tabs] = useTabs('Diagram', { distance: 'Time-distance', gantt: 'Gantt' });
  const [against, againstName] = AGAINST.find(([id]) => id === address.get('against')) ?? AGAINST[0];
  const planQuery = useQuery(SCHEDULE, { id: shift.plannedSchedule.id }, { isFixed: true });
  const planned = planQuery.data?.schedule?.trips;
  const isActive = useActiveShifts().data?.shifts.nodes.some(({ id }) => id === shift.id) ?? false;
  // A large shift is megabytes to read, and changes little in a few seconds.
  const everyMs = isActive ? Math.max(2000, (planned?.length ?? 0) * 30) : undefined;
  const query = useQuery(
    DRIVEN,
    { id: shift.id, withRevision: against === 'revision' },
    { everyMs, keepsLast: true, version: String(isActive) },
  );
  const [route, routeControl] = useRoute(planned ?? NO_TRIPS);
  const driven = query.data?.shift;
  if (!planned || !driven) return <Pending of={planned ? query : planQuery} />;

  const usual = isActive && shift.plannedSchedule.makespanSeconds > 3 * 3600 ? WINDOWS[1] : WINDOWS[0];
  const [window] = WINDOWS.find(([id]) => id === address.get('window')) ?? usual;
  const vehicleId = address.get('vehicle');
  const chart: ChartProps = {
    trips: driven.drivenSchedule.trips.map(withoutShortWaits),
    conflicts: driven.drivenSchedule.conflicts,
    backdrop: driven.schedule?.trips ?? planned,
    names: { trips: 'Driven', backdrop: againstName },
    nowSeconds: isActive ? driven.nowSeconds : undefined,
    spanSeconds: window === 'all' ? undefined : spanAround(driven.nowSeconds, Number(window) * 60),
    timeline,
    vehicleId,
    onSelectVehicle: (id) => address.set({ vehicle: id === vehicleId ? undefined : id }),
  };

  const tools = (
    <div className="row push chart-tools">
      {shift.rehearsalSpeed !== null && <span className="tag accent">Rehearsal</span>}
      {tab === 'distance' && routeControl}
      <SelectField
        inline
        label="Vehicle"
        value={vehicleId ?? ''}
        options={[['', 'All alike'], ...shift.scenario.vehicles.map(({ id }) => [id, id] as const)]}
        onChange={(id) => address.set({ vehicle: id || undefined })}
      />
      <SelectField
        inline
        label="Against"
        value={against}
        options={AGAINST}
        onChange={(id) => address.set({ against: id })}
      />
      <SelectField
        inline
        label="Time"
        value={window}
        options={WINDOWS}
        onChange={(id) => address.set({ window: id })}
      />
      <ExportMenu of="shift" input={{ shiftId: shift.id, route }} />
    </div>
  );
  return (
    <div className="workspace">
      <Panel title="Diagrams" heading={tabs} tools={tools} className="grow whole-view">
        {tab === 'gantt' && <Gantt {...chart} />}
        {tab === 'distance' && route && <TimeDistance {...chart} network={network} route={route} />}
        {tab === 'distance' && !route && (
          <Empty title="Its plan has no trips">The Gantt chart shows those added since.</Empty>
        )}
      </Panel>
    </div>
  );
}

/** Moves on in steps, so that the picture stands still most of the time. */
function spanAround(nowSeconds: number, lengthSeconds: number): [number, number] {
  const step = lengthSeconds / 4;
  const first = Math.max(0, (Math.floor(nowSeconds / step) - 2) * step);
  return [first, first + lengthSeconds];
}
