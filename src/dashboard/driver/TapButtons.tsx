import { MapPin, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { tapName, type Taps } from './use-taps';

/** For a vehicle with no tracker. Each button keeps its place, so that a hasty thumb doesn't land on the other. */
export function TapButtons({ taps }: { taps: Taps }): ReactNode {
  const { instruction, next, last, isBusy, problem, tap, takeBack } = taps;
  const mayTakeBack = last !== undefined || (instruction?.reachedIndex ?? 0) > 0;
  if (!instruction && !last) return null;
  return (
    <>
      {problem && (
        <p className="tap-problem" role="alert">
          {problem}
        </p>
      )}
      <button className="button report" disabled={isBusy || !next} onClick={() => tap(next!)}>
        <MapPin />
        <span>
          {next ? `I am at ${tapName(next)}` : 'Nothing to report'}
          {next?.isStopLine && <small> or in the queue there</small>}
        </span>
      </button>
      {mayTakeBack ? (
        <button className="button lesser" disabled={isBusy} onClick={takeBack}>
          <Undo2 /> {last ? `Take back: I am not at ${tapName(last)}` : 'Take back my last tap'}
        </button>
      ) : (
        <p className="muted hint">No tracker? Tap as you reach each place.</p>
      )}
    </>
  );
}
