import { NODE, SEGMENT } from '../api/fragments';
import { graphql, type ResultOf } from '../api/graphql';
import type { NetworkClock } from '../ui/clock';

export const NETWORK_AND_SHIFTS = graphql(
  `
    query NetworkAndShifts($id: ID!) {
      network(id: $id) {
        id
        name
        timeZone
        version
        nodes {
          ...Node
        }
        segments {
          ...Segment
        }
        vehicles {
          id
        }
      }
      shifts(networkId: $id, first: 200) {
        nodes {
          id
          startsAt
          isRehearsal
          isSimulated
          status
        }
      }
    }
  `,
  [NODE, SEGMENT],
);

export type PastNetwork = NonNullable<ResultOf<typeof NETWORK_AND_SHIFTS>['network']>;
export type PastShift = ResultOf<typeof NETWORK_AND_SHIFTS>['shifts']['nodes'][number];

export interface HistoryProps {
  network: PastNetwork;
  /** Newest first. */
  shifts: PastShift[];
  clock: NetworkClock;
}

export function shiftName(
  { startsAt, isRehearsal, isSimulated, status }: PastShift,
  clock: NetworkClock,
): string {
  const notes = [isRehearsal && 'rehearsal', isSimulated && 'simulated', status === 'ACTIVE' && 'under way'];
  return [clock.dateTime(startsAt).slice(0, 16), ...notes].filter(Boolean).join(', ');
}
