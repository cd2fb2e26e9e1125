import type { Hazards } from './hazards';
import type { StepJob } from './jobs';
import { NEVER, type RoadArc } from './step-network';
import type { Spans } from './spans';

/**
 * The soonest that a job can arrive at its site with no conflict at the site itself, or on a single lane that is the
 * only way in; NEVER if that is after `last`. Most delay comes from there, so a search that knows it wanders far less.
 */
export function siteOpening(
  job: StepJob,
  first: number,
  last: number,
  hazards: Hazards,
  spans: Spans,
): number {
  const { entries } = job.outbound.target;
  const inward = entries.length === 1 ? blockSteps(job, entries[0]) : 0;
  const firstFree = (): number => {
    for (let at = 0; at < spans.count; at++) if (spans.price[at] === 0) return spans.first[at];
    return NEVER;
  };
  for (let arrival = first; arrival <= last;) {
    let clear = arrival;
    if (inward > 0) {
      hazards.reset(arrival - inward, last);
      hazards.addOpposing(entries[0].blockWay, false);
      spans.cutDirect(arrival - inward, last - inward, inward);
      clear = firstFree();
    }
    hazards.reset(clear, last + job.dwell);
    if (job.dwell > 0) hazards.addStanding(job.outbound.target);
    spans.cutDirect(clear, last, job.dwell);
    arrival = firstFree() - job.dwell;
    if (arrival === clear) return arrival;
  }
  return NEVER;
}

/** The time that a job needs for its use of the block that ends with `last`. */
function blockSteps({ from, outbound }: StepJob, last: RoadArc): number {
  let steps = 0;
  for (let arc: RoadArc | undefined = last; arc && arc.blockWay >= 0;) {
    steps += outbound.drivingSteps[arc.index];
    const before: RoadArc[] = arc.from.isThrough && arc.from !== from ? arc.from.entries : [];
    arc = before.find((entry) => entry.blockWay === last.blockWay && entry !== last);
  }
  return steps;
}
