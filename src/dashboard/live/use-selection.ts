import { useCallback, useMemo } from 'react';
import type { Selection } from '../map/selection';
import { useAddress } from '../ui/address';

/** The chosen vehicle or segment, kept in the address. */
export function useSelection(): [Selection | undefined, (selection?: Selection) => void] {
  const { get, set } = useAddress();
  const [vehicle, from, to] = [get('vehicle'), get('from'), get('to')];
  const selection = useMemo((): Selection | undefined => {
    if (vehicle !== undefined) return { type: 'vehicle', id: vehicle };
    return from !== undefined && to !== undefined ? { type: 'segment', from, to } : undefined;
  }, [vehicle, from, to]);
  const select = useCallback(
    (chosen?: Selection) =>
      set({
        vehicle: chosen?.type === 'vehicle' ? chosen.id : undefined,
        from: chosen?.type === 'segment' ? chosen.from : undefined,
        to: chosen?.type === 'segment' ? chosen.to : undefined,
      }),
    [set],
  );
  return [selection, select];
}
