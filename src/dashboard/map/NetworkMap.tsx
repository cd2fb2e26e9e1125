import { Maximize, Minus, Plus, Waypoints } from 'lucide-react';
import { useEffect, useEffectEvent, useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { IconButton } from '../ui/IconButton';
import { useSize } from '../ui/use-size';
import { useMapZoom } from '../ui/use-zoom';
import { Geometry } from './geometry';
import { MapViewContext, viewOf } from './map-view';
import { Projection } from './projection';
import { RoadLayer } from './RoadLayer';
import type { Place, Roads } from './roads';
import { ScaleBar } from './ScaleBar';
import { pick, type Selection } from './selection';
import { SelectionLayer } from './SelectionLayer';
import './map.css';

interface Props {
  roads: Roads;
  label: string;
  selection?: Selection;
  /** Where the selection is, if it is a vehicle. */
  selectedPlace?: Place;
  /** Called with nothing for a click beside the roads. */
  onSelect?: (selection?: Selection) => void;
  canSelectNodes?: boolean;
  legend?: ReactNode;
  /** Layers over the roads. */
  children?: ReactNode;
}

export function NetworkMap(props: Props): ReactNode {
  const {
    roads,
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
  const isSchematic = prefersSchematic || !roads.hasCoordinates;
  const geometry = useMemo(() => new Geometry(roads, isSchematic), [roads, isSchematic]);
  const [camera, setCamera] = useState({ zoom, dropPx: 0 });
  const view = useMemo(
    () => size && viewOf(geometry, new Projection(geometry.bounds, size, camera.zoom, camera.dropPx)),
    [geometry, size, camera],
  );
  if (view && camera.zoom !== zoom) setCamera({ zoom, dropPx: view.projection.dropAfter(zoom) });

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

  const under = ({ clientX, clientY, currentTarget }: MouseEvent): Selection | undefined => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return view && pick(view, { x: clientX - left, y: clientY - top }, canSelectNodes);
  };

  return (
    <div className="map">
      <div
        ref={setSurface}
        className="map-surface"
        role="group"
        tabIndex={0}
        aria-label={label}
        aria-keyshortcuts="ArrowLeft ArrowRight ArrowUp ArrowDown + - 0"
        onKeyDown={controls.onKeyDown}
        onClick={(event) => onSelect?.(under(event))}
        onMouseMove={(event) => {
          if (onSelect) event.currentTarget.classList.toggle('over-road', under(event) !== undefined);
        }}
      >
        {view && (
          <MapViewContext value={view}>
            {selection && <SelectionLayer selection={selection} />}
            <RoadLayer />
            {children}
          </MapViewContext>
        )}
      </div>
      <div className="map-foot">
        {view && <ScaleBar view={view} />}
        {legend}
        <div className="map-tools">
          {roads.hasCoordinates && (
            <IconButton
              icon={Waypoints}
              label="Schematic layout"
              aria-pressed={prefersSchematic}
              onClick={() => setPrefersSchematic(!prefersSchematic)}
            />
          )}
          <IconButton icon={Minus} label="Zoom out" onClick={controls.zoomOut} />
          <IconButton icon={Plus} label="Zoom in" onClick={controls.zoomIn} />
          <IconButton icon={Maximize} label="Show the whole network" onClick={controls.reset} />
        </div>
      </div>
    </div>
  );
}
