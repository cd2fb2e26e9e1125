// Writes itineraries as visits, with the nodes between vertices filled in.
import { drivingSeconds } from '../../../model/driving';
import type { Visit } from '../../../model/schedule';
import { exactTimes, type StartRules } from './exact-times';
import type { Itinerary, KeptStage } from './itinerary';
import { isStay, type WayGraph, type Way } from './way-graph';

export function writeVisits(ways: WayGraph, itineraries: Itinerary[], starts: StartRules): Visit[][] {
  const times = exactTimes(ways, itineraries, starts);
  const passings = passingTimes(ways, itineraries, times);
  return itineraries.map(({ stages }, trip) => {
    const visits = [passing(stages[0].way.nodes[0], times[trip][0])];
    stages.forEach((stage, at) => {
      const { nodes } = stage.way;
      visits.at(-1)!.depart = times[trip][isStay(stage.way) && at + 1 < stages.length ? at + 1 : at];
      if (isStay(stage.way)) return;
      passings.get(stage)?.forEach((seconds, inner) => visits.push(passing(nodes[inner + 1], seconds)));
      visits.push(passing(nodes.at(-1)!, times[trip][at + 1]));
    });
    return visits;
  });
}

function passing(node: string, seconds: number): Visit {
  return { node, arrive: seconds, depart: seconds };
}

/** Between vertices each vehicle goes as early as the one ahead lets it. The slowest sets the pace, so all get out in time. */
function passingTimes(ways: WayGraph, itineraries: Itinerary[], times: number[][]): Map<KeptStage, number[]> {
  const drives = itineraries.flatMap(({ job, stages }, trip) =>
    stages.flatMap((stage, at) =>
      stage.way.nodes.length > 2 ? { job, stage, beginSeconds: times[trip][at] } : [],
    ),
  );
  const passings = new Map<KeptStage, number[]>();
  const lastDrives = new Map<Way, { vehicle: number; passed: number[] }>();
  for (const { job, stage, beginSeconds } of drives.sort((a, b) => a.stage.rank - b.stage.rank)) {
    const ahead = lastDrives.get(stage.way);
    const gapSeconds = ahead?.vehicle === job.vehicle ? 0 : ways.followingGapSeconds;
    let seconds = beginSeconds;
    const passed = stage.way.segments.slice(0, -1).map((segment, at) => {
      seconds += drivingSeconds(segment, job.legs[stage.leg].speedKph, ways.rules.timeStepSeconds);
      if (ahead) seconds = Math.max(seconds, ahead.passed[at] + gapSeconds);
      return seconds;
    });
    passings.set(stage, passed);
    lastDrives.set(stage.way, { vehicle: job.vehicle, passed });
  }
  return passings;
}
