import { useMemo, type ReactNode } from 'react';
import { blindBlocks } from '../../model/coverage';
import { stepsOf } from '../../model/edits/distances';
import { setAlong } from '../../model/edits/roads';
import { RULE_FIELDS } from '../../model/fields/rules';
import type { SegmentPlace } from '../../model/place';
import type { Layout } from '../../model/scenario';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { LegendLine } from '../map/Legend';
import { segmentName } from '../map/names';
import { useAddress } from '../ui/address';
import { asFaults, FaultList } from '../ui/FaultList';
import { Scroll } from '../ui/Panel';
import { Pending } from '../ui/states';
import { counted, length } from '../ui/words';
import type { EditableDraft } from './draft/draft';
import { useEditing } from './fields/editing';
import { RecordForm } from './fields/RecordForm';
import { ReaderLayer, ReaderLegend } from './map/ReaderLayer';
import { MarkLayer } from './map/MarkLayer';
import { useAttempt } from './map/use-attempt';
import { Split, type TabProps } from './Split';

const PROPOSALS = graphql(`
  query CoverageProposals($networkId: ID!) {
    coverageProposals(networkId: $networkId) {
      from
      to
      fromMeters
      toMeters
      passes
      silentPasses
    }
  }
`);

type Proposal = ResultOf<typeof PROPOSALS>['coverageProposals'][number];

/** Where vehicles can't be reached, and where the readers can't see them. */
export function CoverageTab(tab: TabProps): ReactNode {
  const { network, networkId } = tab;
  const address = useAddress();
  const { draft, mayEdit, set, replace } = useEditing();
  const { nodes, segments } = draft as EditableDraft;
  const [attempt, outcome] = useAttempt();
  const query = useQuery(PROPOSALS, { networkId });
  // One that is accepted has split its segment, or marked the whole of it.
  const proposals = (query.data?.coverageProposals ?? []).filter(
    ({ from, to }) => network.between(from, to) && !network.between(from, to)!.noLink,
  );
  const marked = segments.flatMap((segment, index) => (segment.noLink ? { ...segment, index } : []));
  const blind = useMemo(
    () =>
      blindBlocks({
        nodes: nodes.map((node) => ({ kind: 'plain', ...node })),
        segments: network.segments,
      } as Layout),
    [nodes, network],
  );
  const usesReaders = (draft.rules as { positioning?: string } | undefined)?.positioning === 'readers';

  const ends = ({ from, to, fromMeters, toMeters }: Proposal): [SegmentPlace, SegmentPlace] => [
    { from, to, offsetMeters: fromMeters },
    { from, to, offsetMeters: toMeters },
  ];
  const accept = (proposal: Proposal): void =>
    replace(setAlong(draft as EditableDraft, ...ends(proposal), { noLink: true }));
  const small = (name: string, onClick: () => void): ReactNode =>
    mayEdit && (
      <button className="button small" onClick={onClick}>
        {name}
      </button>
    );
  const toolLink = (tool: string, name: string): ReactNode =>
    mayEdit && (
      <Link className="button small push" href={address.linkWith({ tab: 'map', tool })}>
        {name}
      </Link>
    );
  const layers = (
    <>
      <MarkLayer look="sketch" segments={blind.flatMap((block) => stepsOf(block.nodes))} />
      <ReaderLayer />
      <MarkLayer look="warning" places={proposals.flatMap(ends)} />
    </>
  );
  const legend = (
    <ReaderLegend>
      <LegendLine name="Not told clear by readers" className="mark-line sketch" />
    </ReaderLegend>
  );

  return (
    <Split
      {...tab}
      hint={proposals.length > 0 && 'Rings are the ends of proposed stretches'}
      map={{ children: layers, legend }}
    >
      <Scroll label="Coverage">
        <div className="form">
          <div className="row">
            <h2>Stretches with no link</h2>
            {toolLink('link', 'Mark one on the map')}
          </div>
          <p className="muted">
            No permission ends inside one. Others are proposed here where vehicles have often gone silent.
          </p>
          <FaultList
            weight="note"
            faults={asFaults(
              marked.map((segment) => `${segmentName(segment)}, ${length(segment.lengthMeters)}`),
            )}
            action={(at) =>
              small('It has a link', () => set(['segments', marked[at].index, 'noLink'], undefined))
            }
          />
          {query.error && <Pending of={query} />}
          <FaultList
            weight="warning"
            faults={proposals.map((each) => ({
              message: `Proposed: ${segmentName(each)}, from ${length(each.fromMeters)} to ${length(each.toMeters)}`,
              place: `Silent on ${each.silentPasses} of ${counted(each.passes, 'pass', 'passes')}`,
            }))}
            action={(at) => small('Accept', () => attempt(() => accept(proposals[at])))}
          />
          {outcome}
          <div className="form-part">
            <div className="row">
              <h2>Readers</h2>
              {toolLink('reader', 'Put one on the map')}
            </div>
            <RecordForm fields={{ positioning: RULE_FIELDS.positioning }} path={['rules']} />
            <p>
              {blind.length === 0
                ? 'The readers can tell every single lane clear.'
                : `With readers alone, ${counted(blind.length, 'single lane')} can’t be told clear.`}
            </p>
            <FaultList weight={usesReaders ? 'warning' : 'note'} faults={blind} />
          </div>
        </div>
      </Scroll>
    </Split>
  );
}
