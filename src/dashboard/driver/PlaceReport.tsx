import { MapPin } from 'lucide-react';
import type { ReactNode } from 'react';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import type { MapPlace } from '../../model/geometry/map-network';
import type { ShownInstruction } from '../shifts/instruction';

const REPORT_POSITIONS = graphql(
  `
    mutation ($input: ReportPositionsInput!) {
      reportPositions(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

/** A second tap by mistake would report the node after, and free a road that the vehicle is still on. */
const REST_AFTER_TAP_MS = 1500;

interface Props {
  networkId: string;
  vehicleId: string;
  instruction: ShownInstruction;
  onAtStopLine: () => void;
}

/** For a vehicle with no tracker: one button, for the next place that it is permitted to reach. */
export function PlaceReport({ networkId, vehicleId, instruction, onAtStopLine }: Props): ReactNode {
  const { route, reachedIndex, mayLeave, mayReach } = instruction;
  const report = useAction(
    async (place: MapPlace) => {
      const at = new Date().toISOString();
      await mutate(REPORT_POSITIONS, { input: { networkId, positions: [{ vehicleId, at, ...place }] } });
      await new Promise((resolve) => setTimeout(resolve, REST_AFTER_TAP_MS));
    },
    { showsOwnError: true },
  );
  const next = Math.max(reachedIndex + 1, 1);
  if (next > mayLeave + 1 || next >= route.length) return null;
  const isStopLine = next > mayReach;
  const tap = (): void => {
    if (isStopLine) onAtStopLine();
    report.mutate(isStopLine ? { from: route[next - 1], to: route[next] } : { node: route[next] });
  };

  return (
    <>
      {report.error && (
        <p className="alarm-text" role="alert">
          Not reported. {report.error.message}
        </p>
      )}
      <button className="button report" disabled={report.isPending} onClick={tap}>
        <MapPin /> I am at {isStopLine && 'the stop line before '}
        {route[next]}
      </button>
      <p className="muted hint">No tracker? Tap as you reach each place.</p>
    </>
  );
}
