import type { UseQueryResult } from '@tanstack/react-query';
import { graphql, type ResultOf } from '../api/graphql';
import { useQuery } from '../api/use-query';

const ACTIVE_SHIFTS = graphql(`
  query ActiveShifts {
    shifts(status: ACTIVE, first: 1000) {
      nodes {
        id
        networkId
        isRehearsal
        allStopped
        startsAt
        scenario {
          id
          name
          timeZone
        }
      }
    }
  }
`);

export type RunningShift = ResultOf<typeof ACTIVE_SHIFTS>['shifts']['nodes'][number];

/** Every view asks this again and again, so its failing is also what tells that the server is in trouble. */
export function useActiveShifts(): UseQueryResult<ResultOf<typeof ACTIVE_SHIFTS>> {
  return useQuery(ACTIVE_SHIFTS, {}, { everyMs: 2000 });
}

/** The shifts that a view can stop: the real one of its site, or of every site if it has none, and the one it shows. */
export function useShiftsInReach(networkId?: string, shiftId?: string): RunningShift[] {
  return (useActiveShifts().data?.shifts.nodes ?? []).filter(
    (shift) =>
      shift.id === shiftId || (!shift.isRehearsal && shift.networkId === (networkId ?? shift.networkId)),
  );
}

export function useRealShift(networkId: string): RunningShift | undefined {
  return useShiftsInReach(networkId).at(0);
}
