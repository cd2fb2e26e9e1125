import { useLayoutEffect, useState } from 'react';

export interface SizePx {
  width: number;
  height: number;
}

/** An element's size in pixels; undefined until it is on the screen. */
export function useSize(element: Element | null): SizePx | undefined {
  const [size, setSize] = useState<SizePx>();
  useLayoutEffect(() => {
    if (!element) return undefined;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0) setSize({ width: contentRect.width, height: contentRect.height });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
