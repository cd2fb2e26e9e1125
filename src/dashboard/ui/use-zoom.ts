import { select } from 'd3-selection';
import {
  zoom,
  zoomIdentity,
  zoomTransform,
  type D3ZoomEvent,
  type ZoomBehavior,
  type ZoomTransform,
} from 'd3-zoom';
import { useEffect, useMemo, useState, type KeyboardEvent } from 'react';

const KEY_PAN_PX = 80;
const ZOOM_STEP = 1.6;

export interface ZoomControls {
  zoomIn: () => void;
  zoomOut: () => void;
  reset: () => void;
  panBy: (rightPx: number, downPx: number) => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

type Behaviour = ZoomBehavior<HTMLElement, unknown>;
type Zooming = [ZoomTransform, ZoomControls];

export function useMapZoom(element: HTMLElement | null): Zooming {
  const behaviour = useMemo(() => zoom<HTMLElement, unknown>().scaleExtent([0.5, 400]).clickDistance(4), []);
  return useZoom(element, behaviour, true);
}

/** Sideways only, and never past either end. Where the chart is taller than its frame, the wheel scrolls it. */
export function useTimeZoom(element: HTMLElement | null, leftPx: number, rightPx: number): Zooming {
  const behaviour = useMemo(() => {
    const plot = (): [[number, number], [number, number]] => [
      [leftPx, 0],
      [(element?.clientWidth ?? 0) - rightPx, 0],
    ];
    const keepInside = zoom().constrain();
    const scrolls = (): boolean => element !== null && element.scrollHeight > element.clientHeight;
    return zoom<HTMLElement, unknown>()
      .scaleExtent([1, 200])
      .extent(plot)
      .constrain((transform, extent) => keepInside(transform, extent, plot()))
      .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey || !scrolls() : !event.button));
  }, [element, leftPx, rightPx]);
  return useZoom(element, behaviour, false);
}

/** Pan and zoom by mouse, touch and keyboard: arrows, + and −, and 0 to see everything. */
function useZoom(element: HTMLElement | null, behaviour: Behaviour, pansUpAndDown: boolean): Zooming {
  const [transform, setTransform] = useState(zoomIdentity);

  useEffect(() => {
    if (!element) return undefined;
    behaviour.on('zoom', (event: D3ZoomEvent<HTMLElement, unknown>) => setTransform(event.transform));
    select(element).call(behaviour.duration(0));
    return () => void select(element).on('.zoom', null);
  }, [element, behaviour]);

  const controls = useMemo((): ZoomControls => {
    const target = select(element!);
    const zoomIn = (): void => behaviour.scaleBy(target, ZOOM_STEP);
    const zoomOut = (): void => behaviour.scaleBy(target, 1 / ZOOM_STEP);
    const reset = (): void => behaviour.transform(target, zoomIdentity);
    const panBy = (rightPx: number, downPx: number): void => {
      const { k } = zoomTransform(element!);
      behaviour.translateBy(target, rightPx / k, downPx / k);
    };
    const keys: Partial<Record<string, () => void>> = {
      ArrowLeft: () => panBy(KEY_PAN_PX, 0),
      ArrowRight: () => panBy(-KEY_PAN_PX, 0),
      ...(pansUpAndDown && { ArrowUp: () => panBy(0, KEY_PAN_PX), ArrowDown: () => panBy(0, -KEY_PAN_PX) }),
      '+': zoomIn,
      '=': zoomIn,
      '-': zoomOut,
      '0': reset,
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    return { zoomIn, zoomOut, reset, panBy, onKeyDown };
  }, [element, behaviour, pansUpAndDown]);

  return [transform, controls];
}
