import type { ReactNode } from 'react';
import { Frame, Unready } from '../shell/Frame';
import { useShift, type ShownShift } from './use-shift';

interface Props {
  view: string;
  shiftId: string;
  children: (shift: ShownShift) => ReactNode;
}

/** The frame of a view of one shift, which it loads. */
export function ShiftFrame({ view, shiftId, children }: Props): ReactNode {
  const query = useShift(shiftId);
  const shift = query.data?.shift;
  if (!shift) return <Unready view={view} of={query} missing="shift" />;
  const { scenario, networkId } = shift;
  return (
    <Frame {...{ view, networkId, shiftId }} title={scenario.name} scenarioId={scenario.id}>
      {children(shift)}
    </Frame>
  );
}
