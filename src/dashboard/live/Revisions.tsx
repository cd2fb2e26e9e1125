import { useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { Scroll } from '../ui/Panel';
import { Pending } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { roughly } from '../ui/words';
import type { LiveProps } from './live-props';

const REVISIONS = graphql(`
  query Revisions($shiftId: ID!, $causes: [RevisionCause!], $after: String) {
    shift(id: $shiftId) {
      revisions(first: 40, causes: $causes, after: $after) {
        nodes {
          number
          atSeconds
          cause
          reason
          endChangeSeconds
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

/** Every slip of a few seconds makes a revision. Listed, they would bury those that changed somebody's orders. */
const BUT_DELAYS = ['START', 'OUT_OF_PLACE', 'COMMAND', 'REPLAN', 'FINISH'] as const;

export function Revisions({ shift, state, timeline }: LiveProps): ReactNode {
  const [showsDelays, setShowsDelays] = useState(false);
  const [after, setAfter] = useState<string>();
  const latest = useThrottled(state.revision, 2000);
  const variables = { shiftId: shift.id, after, causes: showsDelays ? undefined : [...BUT_DELAYS] };
  const query = useQuery(REVISIONS, variables, { version: after ? undefined : latest, keepsLast: true });
  const page = query.data?.shift?.revisions;
  const toggle = (
    <button
      className="button small push"
      aria-pressed={showsDelays}
      onClick={() => setShowsDelays(!showsDelays)}
    >
      Show delays
    </button>
  );
  return (
    <>
      {!page && <Pending of={query} />}
      <Scroll key={after} label="List of revisions">
        <ol className="entries">
          {page?.nodes.map(({ number, atSeconds, cause, reason, endChangeSeconds }) => (
            <li key={number}>
              <time>{timeline.minute(atSeconds)}</time>
              <span className={cause === 'DELAY' ? 'grow muted' : 'grow'}>
                {reason}{' '}
                {Math.abs(endChangeSeconds) >= 30 && (
                  <span className="tag">
                    ends {roughly(endChangeSeconds)} {endChangeSeconds > 0 ? 'later' : 'sooner'}
                  </span>
                )}
              </span>
            </li>
          ))}
        </ol>
        <p className="row padded">
          {after && (
            <button className="button small" onClick={() => setAfter(undefined)}>
              Newest
            </button>
          )}
          {page?.pageInfo.hasNextPage && (
            <button className="button small" onClick={() => setAfter(page.pageInfo.endCursor!)}>
              Earlier
            </button>
          )}
          {toggle}
        </p>
      </Scroll>
    </>
  );
}
