import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import type { MapGeometry } from '../../model/geometry/map-geometry';
import { Glide } from './glide';
import { useMapView } from './map-view';
import { markerSizePx, placeMarkers, type Marker } from './markers';
import './vehicles.css';

interface Props {
  markers: Marker[];
  selectedId?: string;
  onSelect?: (id: string) => void;
}

/**
 * React draws the markers when a report comes. Between reports they are moved by their transforms alone, which the
 * browser can do without painting anything.
 */
export function VehicleLayer({ markers, selectedId, onSelect }: Props): ReactNode {
  const view = useMapView();
  const placed = useMemo(() => placeMarkers(markers, view, selectedId), [markers, view, selectedId]);
  const layer = useRef<HTMLDivElement>(null);
  const memory = useRef<{ geometry?: MapGeometry; glides: Map<string, Glide> }>({ glides: new Map() });

  useLayoutEffect(() => {
    const { geometry, projection } = view;
    const before = memory.current.geometry === geometry ? memory.current.glides : undefined;
    const elements = [...layer.current!.children] as HTMLElement[];
    const moving = placed.map(({ id, place, pose, shiftPx }, index) => {
      const glide = before?.get(id) ?? new Glide(place, pose, performance.now());
      glide.goTo(place, pose, geometry, performance.now());
      const element = elements[index];
      return { id, glide, shiftPx, element, body: element.querySelector('svg')! };
    });
    memory.current = { geometry, glides: new Map(moving.map(({ id, glide }) => [id, glide])) };

    let frame = 0;
    const draw = (nowMs: number): void => {
      for (const { glide, shiftPx, element, body } of moving) {
        const pose = glide.at(nowMs);
        const { x, y } = projection.toScreen(pose);
        element.style.transform = `translate(${Math.round(x + shiftPx.x)}px, ${Math.round(y + shiftPx.y)}px)`;
        body.style.rotate = `${projection.angleRadians(pose).toFixed(2)}rad`;
      }
      if (moving.some(({ glide }) => glide.isMoving(nowMs))) frame = requestAnimationFrame(drawNext);
    };
    const drawNext = (): void => {
      // A zoom needs the whole of each frame, so meanwhile they move only with each report.
      if (layer.current?.closest('.stretched')) frame = requestAnimationFrame(drawNext);
      else draw(performance.now());
    };
    draw(performance.now());
    return () => cancelAnimationFrame(frame);
  }, [placed, view]);

  return (
    <div ref={layer} className="map-layer vehicles">
      {placed.map(({ id, tone, note, description, isLoaded, isWaiting, labelPx }) => (
        // The list of vehicles beside the map does the same for the keyboard and for screen readers.
        <div
          key={id}
          className={`vehicle ${tone}${id === selectedId ? ' selected' : ''}`}
          data-vehicle={id}
          title={description}
          aria-hidden
          onClick={(event) => {
            event.stopPropagation();
            onSelect?.(id);
          }}
        >
          {labelPx && (
            <i
              className="vehicle-leader"
              style={{ top: Math.min(0, labelPx.y), height: Math.abs(labelPx.y) }}
            />
          )}
          <VehicleSymbol sizePx={markerSizePx(view)} isLoaded={isLoaded} isWaiting={isWaiting} />
          {labelPx && (
            <span className="vehicle-name" style={{ left: labelPx.x, top: labelPx.y }}>
              <bdi>{id}</bdi> {note && <b>{note}</b>}
            </span>
          )}
        </div>
      ))}
    </div>
  );
}

type SymbolProps = Pick<Marker, 'isLoaded' | 'isWaiting'> & { sizePx: number };

/** Points to the right: filled when loaded, with a bar across its nose when told to wait. */
export function VehicleSymbol({ sizePx, isLoaded, isWaiting }: SymbolProps): ReactNode {
  return (
    <svg className="vehicle-symbol" width={sizePx} height={sizePx} viewBox="-11 -11 22 22" aria-hidden>
      <path
        className={isLoaded === undefined ? 'load-unknown' : isLoaded ? 'loaded' : 'empty'}
        d="M-9-5.5H2L8 0 2 5.5H-9Z"
      />
      {isWaiting && <path className="stop-bar" d="M9.5-7V7" />}
    </svg>
  );
}
