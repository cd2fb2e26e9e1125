import { sum } from 'd3-array';
import { CircleCheck, Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { fetchFile } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { conflictName } from '../charts/conflicts';
import { save } from '../files/download';
import { HeatLayer, HeatLegend } from '../map/HeatLayer';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import type { Selection } from '../map/selection';
import { paths } from '../shell/paths';
import { query as queryString, useAddress } from '../ui/address';
import { Figure } from '../ui/Figure';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { Table } from '../ui/Table';
import { counted, quantity } from '../ui/words';
import { ConflictFilters, KINDS, useFilter, type HistoryFilter } from './ConflictFilters';
import { HistoryFrame } from './HistoryFrame';
import type { HistoryProps } from './network-and-shifts';
import { Trend } from './Trend';
import { useNetworkAt } from './use-network-at';

const CONFLICTS = graphql(`
  query Conflicts($filter: ConflictFilter!, $after: String) {
    conflicts(filter: $filter, first: 100, after: $after, newestFirst: true) {
      nodes {
        id
        at
        kind
        node
        vehicleIds
        description
        headOnRisk
        repaired
        isSimulated
      }
      pageInfo {
        hasNextPage
        hasPreviousPage
        endCursor
      }
    }
    byKind: conflictGroups(filter: $filter, by: [KIND]) {
      kind
      count
    }
    byNode: conflictGroups(filter: $filter, by: [NODE]) {
      node
      count
    }
  }
`);

export function HistoryView({ networkId }: { networkId: string }): ReactNode {
  return (
    <HistoryFrame networkId={networkId} page="Conflicts">
      {(history) => <Conflicts {...history} />}
    </HistoryFrame>
  );
}

function Conflicts(history: HistoryProps): ReactNode {
  const { network, clock } = history;
  const address = useAddress();
  const filter = useFilter(network.id, clock);
  const query = useQuery(
    CONFLICTS,
    { filter, after: address.get('after') },
    { everyMs: 5000, keepsLast: true },
  );
  const { conflicts, byKind = [], byNode = [] } = query.data ?? {};
  const newest = conflicts?.nodes.at(0)?.at ?? filter.until;
  const { drawn, note } = useNetworkAt(network, newest ? Date.parse(newest) : undefined);
  const offMap = sum(byNode, ({ node, count }) => (drawn.node(node!) ? 0 : count));
  const notes = [note, offMap > 0 && `${counted(offMap, 'conflict')} at places that are not on these roads`];
  const selection = useMemo(
    (): Selection | undefined => (filter.node ? { type: 'node', id: filter.node } : undefined),
    [filter.node],
  );
  const exportCsv = useAction(async () => save('conflicts.csv', await fetchFile(csvPath(filter))));
  const total = sum(byKind, ({ count }) => count);

  return (
    <div className="workspace">
      <div className="column grow">
        <section className="summary" aria-label="Filters">
          <ConflictFilters {...history} filter={filter} pastNodes={byNode.map(({ node }) => node!)} />
        </section>
        <Panel
          title="Where"
          className="heat-map"
          tools={
            <span className="muted">
              {notes.filter(Boolean).join('. ') || 'Click a node to see only its conflicts'}
            </span>
          }
        >
          <NetworkMap
            network={drawn}
            label="Heat map of conflicts"
            selection={selection}
            canSelectNodes
            onSelect={(chosen) =>
              address.set({ node: chosen?.type === 'node' ? chosen.id : undefined, after: undefined })
            }
            legend={
              <MapLegend>
                <HeatLegend />
              </MapLegend>
            }
          >
            <HeatLayer spots={byNode.map(({ node, count }) => ({ node: node!, count }))} />
          </NetworkMap>
        </Panel>
        <Trend filter={filter} clock={clock} total={total} />
      </div>
      <div className="column conflict-list">
        <section className="summary" aria-label="Counts">
          <dl className="figures">
            <Figure name="In all">{conflicts ? quantity(total) : '…'}</Figure>
            {KINDS.map((kind) => (
              <Figure key={kind} name={conflictName(kind)}>
                {conflicts ? quantity(byKind.find((group) => group.kind === kind)?.count ?? 0) : '…'}
              </Figure>
            ))}
          </dl>
        </section>
        <Panel
          title="Conflicts"
          className="grow"
          tools={
            <button
              className="button small push"
              disabled={exportCsv.isPending}
              onClick={() => exportCsv.mutate()}
            >
              <Download /> Export CSV
            </button>
          }
        >
          {conflicts ? <ConflictPage {...history} page={conflicts} /> : <Pending of={query} />}
        </Panel>
      </div>
    </div>
  );
}

function ConflictPage({
  network,
  clock,
  page,
}: HistoryProps & { page: ResultOf<typeof CONFLICTS>['conflicts'] }): ReactNode {
  const address = useAddress();
  const { hasNextPage, hasPreviousPage, endCursor } = page.pageInfo;
  if (page.nodes.length === 0) {
    return (
      <Empty icon={CircleCheck} title="No conflicts">
        None fits these filters. Try another origin or other days. Rehearsals leave no history.
      </Empty>
    );
  }
  return (
    <>
      <Table
        label="Conflicts, newest first"
        rows={page.nodes}
        keyOf={({ id }) => id}
        columns={[
          { name: 'When', cell: ({ at }) => clock.dateTime(at) },
          {
            name: 'What',
            kind: 'wrap',
            cell: ({ kind, description, headOnRisk, repaired, isSimulated }) => (
              <div className="conflict-text">
                {conflictName(kind)} {headOnRisk && <span className="tag alarm">Head-on risk</span>}{' '}
                {repaired && <span className="tag">Averted</span>}{' '}
                {isSimulated && <span className="tag warning">Simulated</span>}
                <div className="muted">{description}</div>
              </div>
            ),
          },
          {
            name: 'Replay',
            kind: 'actions',
            cell: ({ at, node, vehicleIds }) => (
              <Link
                className="button small"
                href={
                  paths.replay(network.id) + queryString({ at, node, vehicles: JSON.stringify(vehicleIds) })
                }
              >
                Replay
              </Link>
            ),
          },
        ]}
      />
      {(hasNextPage || hasPreviousPage) && (
        <div className="row padded">
          {hasPreviousPage && (
            <Link className="button small" href={address.linkWith({ after: undefined })}>
              Newest
            </Link>
          )}
          {hasNextPage && (
            <Link className="button small" href={address.linkWith({ after: endCursor! })}>
              Earlier
            </Link>
          )}
        </div>
      )}
    </>
  );
}

function csvPath(filter: HistoryFilter): string {
  const values = Object.entries(filter) as [string, string | string[] | undefined][];
  return `/export/conflicts.csv${queryString(Object.fromEntries(values.map(([name, value]) => [name, value?.toString()])))}`;
}
