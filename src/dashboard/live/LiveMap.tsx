import { memo, useMemo, type ReactNode } from 'react';
import { LegendEntry, LegendLine, MapLegend } from '../map/Legend';
import type { Marker } from '../map/markers';
import { NetworkMap } from '../map/NetworkMap';
import type { MapNetwork } from '../../model/geometry/map-network';
import { VehicleLayer, VehicleSymbol } from '../map/VehicleLayer';
import type { ShownShiftState } from '../shifts/use-shift';
import type { ScreenTimeline } from '../ui/clock';
import { conditionsOf, type VehicleCondition } from './condition';
import { RestrictionLayer } from './RestrictionLayer';
import { TrafficLayer } from './TrafficLayer';
import { useSelection } from './use-selection';

interface Props {
  network: MapNetwork;
  state: ShownShiftState;
  timeline: ScreenTimeline;
}

export function LiveMap({ network, state, timeline }: Props): ReactNode {
  const [selection, onSelect] = useSelection();
  const selectedId = selection?.type === 'vehicle' ? selection.id : undefined;
  const markers = useMemo(() => conditionsOf(state, network).flatMap(markerOf), [state, network]);
  const selectedPlace = markers.find(({ id }) => id === selectedId)?.place;
  return (
    <NetworkMap
      {...{ network, selection, selectedPlace, onSelect }}
      label="Map of the network and its vehicles"
      legend={<LiveLegend />}
    >
      <RestrictionLayer state={state} timeline={timeline} />
      {state.status === 'ACTIVE' && <TrafficLayer vehicles={state.vehicles} selectedId={selectedId} />}
      <VehicleLayer
        markers={markers}
        selectedId={selectedId}
        onSelect={(id) => onSelect({ type: 'vehicle', id })}
      />
    </NetworkMap>
  );
}

function markerOf({ vehicle, tone, note, status, detail, isWaiting }: VehicleCondition): Marker[] {
  const { vehicleId: id, place, instruction, routeIndex, loaded } = vehicle;
  if (!place) return [];
  const facing = routeIndex === null ? undefined : instruction?.route.at(routeIndex + 1);
  return [
    {
      id,
      place,
      facing,
      tone,
      note,
      isWaiting,
      isLoaded: loaded,
      description: `${id}: ${status}. ${detail}`,
    },
  ];
}

const LiveLegend = memo(function LiveLegend(): ReactNode {
  const symbol = (name: string, isLoaded: boolean, isWaiting: boolean): ReactNode => (
    <li>
      <VehicleSymbol sizePx={17} {...{ isLoaded, isWaiting }} /> {name}
    </li>
  );
  return (
    <MapLegend>
      {symbol('Empty', false, false)}
      {symbol('Loaded', true, false)}
      {symbol('Told to wait', false, true)}
      <LegendLine name="Permitted" className="permitted" />
      <LegendEntry name="Waits for">
        <path className="waits-for" d="M-10-2Q0 7 10-2M4-2h6v6" />
      </LegendEntry>
    </MapLegend>
  );
});
