// Writes a solution as visits, with the nodes between vertices filled in.
import type { ScheduledActivity, Visit } from '../../../model/schedule';
import { timedActivitiesIn } from './deadlines';
import { exactTimes } from './exact-times';
import type { PlannedTrip } from './planned-trip';
import type { Solution } from './solution';
import { isStay } from './way-graph';

export interface Written {
  visits: Map<PlannedTrip, Visit[]>;
  /** Only where the problem has any. */
  activities?: ScheduledActivity[];
}

/** All trips have to be in. */
export function writeSolution(solution: Solution): Written {
  const { graph, ways } = solution;
  const times = exactTimes(solution);
  const passings = passingTimes(solution, times);
  const visitsOf = ({ start, end }: PlannedTrip): Visit[] => {
    const visits: Visit[] = [];
    for (let event = start; event !== end && graph.way[event] >= 0; event = graph.next[event]) {
      const way = ways.all[graph.way[event]];
      const next = graph.next[event];
      if (event === start) visits.push(passing(way.nodes[0], times[event]));
      visits.at(-1)!.depart = times[isStay(way) && next !== end ? next : event];
      if (isStay(way)) continue;
      passings[event]?.forEach((seconds, inner) => visits.push(passing(way.nodes[inner + 1], seconds)));
      visits.push(passing(way.nodes.at(-1)!, times[next]));
    }
    return visits;
  };
  const activities = timedActivitiesIn(solution, times).map(({ activity, sinceSeconds }) => ({
    id: activity.id,
    startSeconds: sinceSeconds,
  }));
  return {
    visits: new Map(solution.chains.flat().map((trip) => [trip, visitsOf(trip)])),
    ...(activities.length > 0 && { activities }),
  };
}

function passing(node: string, seconds: number): Visit {
  return { node, arrive: seconds, depart: seconds };
}

/** Between vertices each vehicle goes as early as the one ahead lets it. The slowest sets the pace, so all get out in time. */
function passingTimes({ graph, ways, trips, timing }: Solution, times: Int32Array): (number[] | undefined)[] {
  const passings = new Array<number[] | undefined>(graph.eventLimit);
  const lastDrives = new Array<{ vehicle: number; passed: number[] } | undefined>(ways.all.length);
  for (const event of graph.sorted.subarray(0, timing.count)) {
    const way = graph.way[event] >= 0 ? ways.all[graph.way[event]] : undefined;
    if (!way || way.arcs.length < 2) continue;
    const { job } = trips[graph.trip[event]];
    const ahead = lastDrives[way.index];
    const gapSeconds = ahead?.vehicle === job.vehicle ? 0 : ways.followingGapSeconds;
    const driveSeconds = job.legs[graph.leg[event]].profile.seconds;
    const passed = new Array<number>(way.arcs.length - 1);
    for (let at = 0, seconds = times[event]; at < passed.length; at++) {
      seconds += driveSeconds[way.arcs[at].index];
      passed[at] = seconds = ahead ? Math.max(seconds, ahead.passed[at] + gapSeconds) : seconds;
    }
    passings[event] = passed;
    lastDrives[way.index] = { vehicle: job.vehicle, passed };
  }
  return passings;
}
