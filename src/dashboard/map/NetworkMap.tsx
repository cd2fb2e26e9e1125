import { Maximize, Minus, Plus, Waypoints } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { IconButton } from '../ui/IconButton';
import { useSize } from '../ui/use-size';
import { useMapZoom } from '../ui/use-zoom';
import { MapGeometry } from '../../model/geometry/map-geometry';
import { sheetOf } from '../../model/geometry/map-sheet';
import { labelWidthPx } from './label-width';
import { MapViewContext } from './map-view';
import { Projection } from '../../model/geometry/projection';
import { RoadLayer } from './RoadLayer';
import type { MapPlace, MapNetwork } from '../../model/geometry/map-network';
import { ScaleBar } from './ScaleBar';
import { hitAt, selectionOf, type MapHit, type Selection } from './selection';
import { SelectionLayer } from './SelectionLayer';
import { useDrawn } from './use-drawn';
import './map.css';

/** So many can be drawn anew in each frame of a zoom. */
const MOST_SEGMENTS_A_FRAME = 300;

interface Props {
  network: MapNetwork;
  label: string;
  selection?: Selection;
  /** Where the selection is, if it is a vehicle. */
  selectedPlace?: MapPlace;
  /** Called with nothing for a click beside the roads. */
  onSelect?: (selection?: Selection) => void;
  canSelectNodes?: boolean;
  /** Called with all that lies under a click. */
  onPoint?: (hit: MapHit) => void;
  /** Called with nothing when the pointer leaves the map. */
  onHover?: (hit?: MapHit) => void;
  /** Keeps the map turned and framed as it was while the network changes. */
  keepsView?: boolean;
  legend?: ReactNode;
  /** Layers over the roads. */
  children?: ReactNode;
}

export function NetworkMap(props: Props): ReactNode {
  const {
    network,
    onPoint,
    onHover,
    keepsView = false,
    label,
    selection,
    selectedPlace,
    onSelect,
    canSelectNodes = false,
    legend,
    children,
  } = props;
  const [surface, setSurface] = useState<HTMLDivElement | null>(null);
  const [prefersSchematic, setPrefersSchematic] = useState(false);
  const size = useSize(surface);
  const [zoom, controls] = useMapZoom(surface);
  const isSchematic = prefersSchematic || !network.hasCoordinates;
  const [kept, setKept] = useState<MapGeometry>();
  const framedAs = keepsView && !isSchematic ? kept : undefined;
  const geometry = useMemo(
    () => new MapGeometry(network, isSchematic, framedAs),
    [network, isSchematic, framedAs],
  );
  if (keepsView && !isSchematic && !kept) setKept(geometry);
  const [camera, setCamera] = useState({ zoom, dropPx: 0 });
  const projection = useMemo(
    () => size && new Projection(geometry.bounds, size, camera.zoom, camera.dropPx),
    [geometry, size, camera],
  );
  if (projection && camera.zoom !== zoom) setCamera({ zoom, dropPx: projection.dropAfter(zoom) });
  const drawn = useDrawn(projection, geometry, network.segments.length > MOST_SEGMENTS_A_FRAME);
  const sheet = useMemo(
    () => drawn.projection && sheetOf(geometry, drawn.projection, labelWidthPx),
    [geometry, drawn.projection],
  );
  const view = sheet && projection && { ...sheet, projection };

  // What is chosen from a list may lie outside the part of the map that is shown.
  const reveal = useEffectEvent(() => {
    if (!view || !selection) return;
    const point =
      selection.type === 'segment'
        ? geometry.middle(selection.from, selection.to)
        : geometry.pose(selection.type === 'node' ? { node: selection.id } : (selectedPlace ?? {}));
    const at = point && view.projection.toScreen(point);
    if (at && !view.projection.shows(at, 0)) controls.panBy(size!.width / 2 - at.x, size!.height / 2 - at.y);
  });
  useEffect(() => reveal(), [selection]);

  const under = ({ clientX, clientY, currentTarget }: MouseEvent): MapHit => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return view ? hitAt(view, { x: clientX - left, y: clientY - top }) : {};
  };

  return (
    <div className={drawn.transform ? 'map stretched' : 'map'}>
      <div
        ref={setSurface}
        className="map-surface"
        role="group"
        tabIndex={0}
        aria-label={label}
        aria-keyshortcuts="ArrowLeft ArrowRight ArrowUp ArrowDown + - 0"
        onKeyDown={controls.onKeyDown}
        onClick={(event) => {
          const hit = under(event);
          onSelect?.(selectionOf(hit, canSelectNodes));
          onPoint?.(hit);
        }}
        onMouseMove={(event) => {
          if (!onSelect && !onPoint && !onHover) return;
          const hit = under(event);
          event.currentTarget.classList.toggle('over-road', selectionOf(hit, canSelectNodes) !== undefined);
          onHover?.(hit);
        }}
        onMouseLeave={() => onHover?.()}
      >
        <div className="map-drawing" style={{ transform: drawn.transform }}>
          {sheet && (
            <MapViewContext value={sheet}>
              {selection && <SelectionLayer selection={selection} />}
              <RoadLayer />
              {children}
            </MapViewContext>
          )}
        </div>
      </div>
      <div className="map-foot">
        {sheet && <ScaleBar view={sheet} />}
        {sheet && <MapViewContext value={sheet}>{legend}</MapViewContext>}
        <div className="map-tools">
          {network.hasCoordinates && (
            <IconButton
              icon={Waypoints}
              label="Schematic layout"
              aria-pressed={prefersSchematic}
              onClick={() => setPrefersSchematic(!prefersSchematic)}
            />
          )}
          <IconButton icon={Minus} label="Zoom out" data-repeats onClick={controls.zoomOut} />
          <IconButton icon={Plus} label="Zoom in" data-repeats onClick={controls.zoomIn} />
          <IconButton
            icon={Maximize}
            label="Show the whole network"
            onClick={() => {
              setKept(undefined);
              controls.reset();
            }}
          />
        </div>
      </div>
    </div>
  );
}
