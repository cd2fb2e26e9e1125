import type { MapNetwork } from '../../model/geometry/map-network';
import { NODE, SEGMENT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { useMapNetwork } from '../map/use-map-network';
import type { PastNetwork } from './network-and-shifts';

const VERSION_DATES = graphql(`
  query VersionDates($id: ID!) {
    network(id: $id) {
      versions(first: 1000) {
        nodes {
          createdAt
        }
      }
    }
  }
`);

const VERSION_AT = graphql(
  `
    query VersionAt($id: ID!, $at: DateTime!) {
      network(id: $id) {
        versionAt(at: $at) {
          number
          nodes {
            ...Node
          }
          segments {
            ...Segment
          }
        }
      }
    }
  `,
  [NODE, SEGMENT],
);

interface NetworkThen {
  drawn: MapNetwork;
  /** Says which version it is, unless it is today's. */
  note?: string;
}

/** The roads as they were at a moment; with no moment, as they are now. */
export function useNetworkAt(network: PastNetwork, momentMs = Infinity): NetworkThen {
  const { id } = network;
  const versions =
    useQuery(VERSION_DATES, { id }, { version: network.version }).data?.network?.versions.nodes ?? [];
  // Asked for by the version's last moment, so that a replay doesn't ask again at each step.
  const replacedMs = versions.map(({ createdAt }) => Date.parse(createdAt)).findLast((ms) => ms > momentMs);
  const query = useQuery(
    VERSION_AT,
    replacedMs === undefined ? undefined : { id, at: new Date(replacedMs - 1).toISOString() },
    { isFixed: true },
  );
  const then = query.data?.network?.versionAt;
  const drawn = useMapNetwork(then ?? network);
  if (query.error) return { drawn, note: 'Today’s roads: those of the time could not be read' };
  const isEarlier = then !== undefined && then.number !== network.version;
  return {
    drawn,
    note: isEarlier ? `Roads as they were: version ${then.number} of ${network.version}` : undefined,
  };
}
