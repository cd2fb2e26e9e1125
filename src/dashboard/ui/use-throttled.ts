import { useEffect, useRef, useState } from 'react';

/** The value, changing at most so often. The last change always gets through. */
export function useThrottled<Value>(value: Value, everyMs: number): Value {
  const [shown, setShown] = useState(value);
  const changedAtMs = useRef(-Infinity);
  useEffect(() => {
    if (Object.is(value, shown)) return undefined;
    const show = (): void => {
      changedAtMs.current = performance.now();
      setShown(value);
    };
    const timer = setTimeout(show, Math.max(0, changedAtMs.current + everyMs - performance.now()));
    return () => clearTimeout(timer);
  }, [value, shown, everyMs]);
  return shown;
}
