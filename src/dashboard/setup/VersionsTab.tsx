import type { ReactNode } from 'react';
import { CHANGE, NODE, SEGMENT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { ChangeLayer, ChangeLegend, ChangeList, useChangedNetwork } from '../files/Changes';
import { useAddress } from '../ui/address';
import { NetworkClock } from '../ui/clock';
import { Pager } from '../ui/Pager';
import { Panel, Scroll } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { Split, type TabProps } from './Split';

const VERSIONS = graphql(`
  query NetworkVersions($id: ID!, $after: String) {
    network(id: $id) {
      timeZone
      version
      versions(first: 50, after: $after) {
        edges {
          cursor
          node {
            number
            createdAt
            author
            note
          }
        }
        pageInfo {
          hasNextPage
          hasPreviousPage
          endCursor
        }
      }
    }
  }
`);

const VERSION = graphql(
  `
    query NetworkVersion($id: ID!, $after: String) {
      network(id: $id) {
        versions(first: 1, after: $after) {
          nodes {
            number
            nodes {
              ...Node
            }
            segments {
              ...Segment
            }
            changes {
              ...Change
            }
          }
        }
      }
    }
  `,
  [NODE, SEGMENT, CHANGE],
);

/** The site's roads and fleet as they have been, each version with what it changed. */
export function VersionsTab(tab: TabProps): ReactNode {
  const address = useAddress();
  const [id, after] = [tab.networkId, address.get('after')];
  const query = useQuery(VERSIONS, { id, after });
  const listed = query.data?.network;
  const edges = listed?.versions.edges ?? [];
  const rank = Math.max(
    0,
    edges.findIndex(({ node }) => String(node.number) === address.get('version')),
  );
  const chosen = useQuery(
    VERSION,
    listed ? { id, after: rank > 0 ? edges[rank - 1].cursor : after } : undefined,
    { keepsLast: true },
  );
  const version = chosen.data?.network?.versions.nodes.at(0);
  const network = useChangedNetwork(version);
  if (!listed) return <Pending of={query} />;
  const clock = new NetworkClock(listed.timeZone);
  const changes = version?.changes ?? [];

  return (
    <Split
      network={network ?? tab.network}
      findings={null}
      hint={version && `Version ${version.number}`}
      map={{ legend: <ChangeLegend />, children: <ChangeLayer changes={changes} /> }}
    >
      <Table
        label="Versions of the network"
        rows={edges.map(({ node }) => node)}
        isChosen={({ number }) => number === edges[rank].node.number}
        columns={[
          {
            name: 'Version',
            cell: ({ number }) => (
              <button className="plain-button" onClick={() => address.set({ version: String(number) })}>
                Version {number}
                {number === listed.version && ', current'}
              </button>
            ),
          },
          {
            name: `Made (${clock.timeZone})`,
            cell: ({ createdAt }) => clock.dateTime(createdAt).slice(0, 16),
          },
          { name: 'By', cell: ({ author }) => <bdi>{author ?? '–'}</bdi> },
          { name: 'Note', kind: 'wrap', cell: ({ note }) => note },
        ]}
      />
      <Pager pageInfo={listed.versions.pageInfo} more="Older versions" />
      <Panel title={`Changes in version ${version?.number ?? ''}`} className="version-changes">
        {!version && <Pending of={chosen} />}
        {version && changes.length === 0 && (
          <Empty
            title={
              version.number === 1 ? 'This is the first version' : 'Nothing differs from the version before'
            }
          />
        )}
        {changes.length > 0 && (
          <Scroll label="List of changes">
            <ChangeList changes={changes} />
          </Scroll>
        )}
      </Panel>
    </Split>
  );
}
