// Which jobs of a timetable are planned again, to make a neighbouring point of the front from it.
import type { Snapshot } from './archive';
import type { StepJob } from './jobs';
import type { Timed } from './windows';

// A vehicle that has to save one step may choose it from among so many that it now loses, and keep the waits that pay.
const CHOICE = 2;
// One more step of time is shared among the trips of so many steps before the end.
const EASED_STEPS_A_STEP = 3;

/** For a deadline before the timetable's end, or after it. `breadth`, from 1 up, takes more. With each job come all that follow it. */
export function jobsToReplan(
  jobs: readonly StepJob[],
  { routes, makespan }: Snapshot,
  deadline: number,
  breadth: number,
): Set<StepJob> {
  const easedFrom = makespan - breadth * EASED_STEPS_A_STEP * (deadline - makespan);
  const chosen = new Set(
    deadline < makespan
      ? jobs
          .filter(({ next, index }) => !next && routes[index].end > deadline)
          .flatMap((last) =>
            lastTripsOf(last, routes, breadth * CHOICE * (routes[last.index].end - deadline)),
          )
      : jobs.filter(({ index }) => routes[index].end >= easedFrom),
  );
  for (const job of jobs)
    if ([job.previous, job.leader].some((other) => other && chosen.has(other))) chosen.add(job);
  return chosen;
}

/** As many of a vehicle's trips as lose so many steps between them. */
function lastTripsOf(last: StepJob, routes: readonly Timed[], lostSteps: number): StepJob[] {
  const { end } = routes[last.index];
  const trips = [last];
  for (let { previous, leastToFinish } = last; previous; { previous, leastToFinish } = previous) {
    const lost = end - leastToFinish - routes[previous.index].end - previous.turnaround;
    if (lost >= lostSteps) break;
    trips.push(previous);
  }
  return trips;
}
