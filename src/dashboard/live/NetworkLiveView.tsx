// Live for a network with no shift under way: whatever its trackers report.
import { Radar } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import { useQuery } from '../api/use-query';
import { NETWORK_AND_SHIFTS, type PastNetwork } from '../history/network-and-shifts';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { useMapNetwork } from '../map/use-map-network';
import { VehicleLayer } from '../map/VehicleLayer';
import { Frame, Unready } from '../shell/Frame';
import { paths } from '../shell/paths';
import { useRealShift } from '../shifts/active-shifts';
import { NetworkClock } from '../ui/clock';
import { Figure } from '../ui/Figure';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { useNowMs } from '../ui/use-now';
import { byName } from '../ui/words';
import { isUnderground, trackedMarker, trackedPlaceName, useTracked } from './tracked';
import { useSelection } from './use-selection';
import './live.css';

export function NetworkLiveView({ networkId }: { networkId: string }): ReactNode {
  const query = useQuery(NETWORK_AND_SHIFTS, { id: networkId }, { everyMs: 60_000 });
  const shift = useRealShift(networkId);
  const network = query.data?.network;
  if (shift) return <Redirect to={paths.live(shift.id)} replace />;
  if (!network) return <Unready view="Live" of={query} missing="site" />;
  const last = query.data!.shifts.nodes.at(0);
  return (
    <Frame view="Live" title={network.name} networkId={networkId}>
      <Tracked network={network} lastShiftId={last?.id} />
    </Frame>
  );
}

function Tracked({ network, lastShiftId }: { network: PastNetwork; lastShiftId?: string }): ReactNode {
  const drawn = useMapNetwork(network);
  const clock = new NetworkClock(network.timeZone);
  const nowMs = useNowMs();
  const [selection, select] = useSelection();
  const query = useTracked(network.id);
  const positions = (query.data?.positions ?? []).toSorted((a, b) => byName(a.vehicleId, b.vehicleId));
  const underground = positions.filter((position) => isUnderground(position, drawn));
  const selectedId = selection?.type === 'vehicle' ? selection.id : undefined;
  const choose = (id: string): void => select({ type: 'vehicle', id });

  return (
    <div className={query.error ? 'workspace live out-of-date' : 'workspace live'}>
      <div className="column grow">
        <section className="summary" aria-label="The site">
          <dl className="figures">
            <Figure name={`Time, ${clock.timeZone}`}>{clock.time(nowMs)}</Figure>
            <Figure name="Underground" note={`of ${positions.length} tracked`}>
              {underground.length}
            </Figure>
          </dl>
          <div className="row">
            <span className="tag">No shift is under way</span>
            {lastShiftId !== undefined && (
              <Link className="button" href={paths.live(lastShiftId)}>
                Last shift or rehearsal
              </Link>
            )}
          </div>
        </section>
        <Panel title="Map" heading={null} className="live-map">
          <NetworkMap
            network={drawn}
            label="Map of the network and its vehicles"
            selection={selection}
            selectedPlace={underground.find(({ vehicleId }) => vehicleId === selectedId)}
            legend={<MapLegend />}
          >
            <VehicleLayer
              markers={underground.map((position) => trackedMarker(position, drawn, nowMs))}
              selectedId={selectedId}
              onSelect={choose}
            />
          </NetworkMap>
        </Panel>
        <Panel title="Vehicles" heading={null} className="tracked-table">
          {!query.data ? (
            <Pending of={query} />
          ) : positions.length === 0 ? (
            <Empty icon={Radar} title="No vehicle has reported yet">
              Assign trackers under Set-up → Devices. Their vehicles then show here, with or without a shift.
            </Empty>
          ) : (
            <Table
              label="Vehicles"
              rows={positions}
              keyOf={({ vehicleId }) => vehicleId}
              isChosen={({ vehicleId }) => vehicleId === selectedId}
              columns={[
                {
                  name: 'Vehicle',
                  cell: ({ vehicleId }) => (
                    <button className="plain-button" dir="auto" onClick={() => choose(vehicleId)}>
                      {vehicleId}
                    </button>
                  ),
                },
                { name: 'Place', cell: (position) => trackedPlaceName(position, drawn) },
                { name: 'Last fix', cell: ({ at }) => clock.dateTime(at) },
                {
                  name: 'Reports',
                  kind: 'wrap',
                  cell: ({ error }) => <span className="alarm-text">{error}</span>,
                },
              ]}
            />
          )}
        </Panel>
      </div>
    </div>
  );
}
