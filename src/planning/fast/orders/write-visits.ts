// Writes itineraries as visits, with the nodes between stops filled in.
import { drivingSeconds } from '../../../model/driving';
import type { Visit } from '../../../model/schedule';
import { exactTimes, type StartRules } from './exact-times';
import type { Itinerary, KeptStep } from './itinerary';
import { isStay, type Roads, type Way } from './roads';

export function writeVisits(roads: Roads, itineraries: Itinerary[], starts: StartRules): Visit[][] {
  const times = exactTimes(roads, itineraries, starts);
  const passings = passingTimes(roads, itineraries, times);
  return itineraries.map(({ steps }, trip) => {
    const visits = [passing(steps[0].way.nodes[0], times[trip][0])];
    steps.forEach((step, at) => {
      const { nodes } = step.way;
      visits.at(-1)!.depart = times[trip][isStay(step.way) && at + 1 < steps.length ? at + 1 : at];
      if (isStay(step.way)) return;
      passings.get(step)?.forEach((seconds, inner) => visits.push(passing(nodes[inner + 1], seconds)));
      visits.push(passing(nodes.at(-1)!, times[trip][at + 1]));
    });
    return visits;
  });
}

function passing(node: string, seconds: number): Visit {
  return { node, arrive: seconds, depart: seconds };
}

/** Between stops each vehicle goes as early as the one ahead lets it. The slowest sets the pace, so all get out in time. */
function passingTimes(roads: Roads, itineraries: Itinerary[], times: number[][]): Map<KeptStep, number[]> {
  const drives = itineraries.flatMap(({ job, steps }, trip) =>
    steps.flatMap((step, at) =>
      step.way.nodes.length > 2 ? { job, step, beginSeconds: times[trip][at] } : [],
    ),
  );
  const passings = new Map<KeptStep, number[]>();
  const lastDrives = new Map<Way, { vehicle: number; passed: number[] }>();
  for (const { job, step, beginSeconds } of drives.sort((a, b) => a.step.rank - b.step.rank)) {
    const ahead = lastDrives.get(step.way);
    const gapSeconds = ahead?.vehicle === job.vehicle ? 0 : roads.followingGapSeconds;
    let seconds = beginSeconds;
    const passed = step.way.segments.slice(0, -1).map((segment, at) => {
      seconds += drivingSeconds(segment, job.legs[step.leg].speedKph, roads.rules.timeStepSeconds);
      if (ahead) seconds = Math.max(seconds, ahead.passed[at] + gapSeconds);
      return seconds;
    });
    passings.set(step, passed);
    lastDrives.set(step.way, { vehicle: job.vehicle, passed });
  }
  return passings;
}
