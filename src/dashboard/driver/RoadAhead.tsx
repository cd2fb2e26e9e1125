import type { ReactNode } from 'react';
import { destinationOf, dueOf, jobName, nextStop, type ShownInstruction } from '../shifts/instruction';
import { roughly } from '../ui/words';

const NODES_AHEAD = 4;

/** The job, the next stop and what is due, and the next few nodes. `nowSeconds` counts from the shift's start. */
export function RoadAhead({
  instruction,
  nowSeconds,
}: {
  instruction: ShownInstruction;
  nowSeconds?: number;
}): ReactNode {
  const { route, reachedIndex, mayReach, speedLimits, stops } = instruction;
  const first = Math.max(reachedIndex + 1, 1);
  const ahead = route.slice(first, first + NODES_AHEAD);
  const limitOn = (index: number): number | undefined =>
    speedLimits.find(
      ({ from, to }) => [from, to].includes(route[index - 1]) && [from, to].includes(route[index]),
    )?.speedLimitKph;
  const stop = nextStop(instruction);
  const due = dueOf(instruction);
  const leftSeconds = due && nowSeconds !== undefined ? due.seconds - nowSeconds : undefined;
  return (
    <>
      <div>
        <p>
          {stop ? 'Next stop' : 'Bound for'} <b dir="auto">{destinationOf(instruction)}</b>{' '}
          {stop && stops.length > 1 && (
            <span className="muted">
              · {stops.indexOf(stop) + 1} of {stops.length}
            </span>
          )}
        </p>
        <p className="job">
          <span className="muted">{jobName(instruction)}</span>{' '}
          {due && leftSeconds !== undefined && (
            <span className={leftSeconds < 0 ? 'tag alarm' : 'tag'}>
              {due.what} {leftSeconds < 0 ? `${roughly(leftSeconds)} ago` : `in ${roughly(leftSeconds)}`}
            </span>
          )}
        </p>
      </div>
      <ol className="road-ahead" aria-label="The road ahead">
        {ahead.map((node, rank) => (
          <li key={first + rank} className={first + rank <= mayReach ? 'permitted-node' : undefined}>
            <bdi>{node}</bdi>
            {first + rank > mayReach && <span className="unseen">not yet permitted</span>}
            {limitOn(first + rank) !== undefined && (
              <span className="tag warning">{limitOn(first + rank)} km/h</span>
            )}
          </li>
        ))}
      </ol>
    </>
  );
}
