import { useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { Panel, Scroll } from '../ui/Panel';
import { Pending } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { signed } from '../ui/words';
import type { LiveProps } from './LiveView';

const REVISIONS = graphql(`
  query Revisions($shiftId: ID!, $after: String) {
    shift(id: $shiftId) {
      revisions(first: 40, after: $after) {
        nodes {
          number
          atSeconds
          cause
          reason
          makespanSeconds
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

export function Revisions({ shift, state, timeline }: LiveProps): ReactNode {
  const [after, setAfter] = useState<string>();
  const latest = useThrottled(state.revision, 2000);
  const query = useQuery(
    REVISIONS,
    { shiftId: shift.id, after },
    { version: after ? undefined : latest, keepsLast: true },
  );
  const page = query.data?.shift?.revisions;
  const newest = after && (
    <button className="button small push" onClick={() => setAfter(undefined)}>
      Back to the newest
    </button>
  );
  return (
    <Panel title="Revisions" tools={newest} className="revisions">
      {!page && <Pending of={query} />}
      <Scroll key={after} label="List of revisions">
        <ol className="entries">
          {page?.nodes.map(({ number, atSeconds, cause, reason, makespanSeconds }, index) => {
            const changeSeconds =
              makespanSeconds - (page.nodes.at(index + 1)?.makespanSeconds ?? makespanSeconds);
            return (
              <li key={number}>
                <time>{timeline.minute(atSeconds)}</time>
                <span className={cause === 'DELAY' ? 'grow muted' : 'grow'}>{reason}</span>
                {Math.abs(changeSeconds) >= 30 && (
                  <span className="tag" title="The change to the expected end">
                    end {signed(changeSeconds)}
                  </span>
                )}
              </li>
            );
          })}
        </ol>
        {page?.pageInfo.hasNextPage && (
          <p className="padded">
            <button className="button small" onClick={() => setAfter(page.pageInfo.endCursor!)}>
              Earlier revisions
            </button>
          </p>
        )}
      </Scroll>
    </Panel>
  );
}
