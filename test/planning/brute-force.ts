// Every schedule of a tiny scenario of round trips, judged by the model alone.
import { checkSchedule } from '../../src/model/check';
import { scheduleConflicts } from '../../src/model/find-conflicts';
import { compile } from '../../src/model/problem/problem';
import { legSeconds, taskSeconds } from '../../src/model/problem/tasks';

const MAX_TRIES = 3000;

/** Every way to drive a trip that ends by the deadline. */
export function* waysOf(problem, trip, deadline, readySeconds = 0) {
  const { network } = problem;
  const { holding, timeStepSeconds } = problem.rules;
  const { legs, stops } = problem.taskOf(trip);
  const profiles = { outbound: legs[0].profile, return: legs[1].profile };
  const dwell = stops[0].dwellSeconds;
  const toGo = (node, leg) =>
    leg === 'return'
      ? profiles.return.routesTo(trip.to).costFrom(node)
      : profiles.outbound.routesTo(trip.site).costFrom(node) + dwell + legSeconds(legs[1]);
  function* times(first, mayWait, last) {
    for (let time = first; time <= last && (mayWait || time === first); time += timeStepSeconds) yield time;
  }
  function* onFrom(visits, leg, passed) {
    const { node, depart } = visits.at(-1);
    for (const { to, index } of network.exits(node).filter((arc) => !passed.includes(arc.to))) {
      const drive = profiles[leg].seconds[index];
      for (const arrive of times(depart + drive, holding === 'anywhere', deadline - toGo(to, leg))) {
        if (leg === 'return' && to === trip.to) {
          yield { id: trip.id, visits: [...visits, { node: to, arrive, depart: arrive }] };
          continue;
        }
        const isSite = leg === 'outbound' && to === trip.site;
        const nextLeg = isSite ? 'return' : leg;
        const mayWait = holding !== 'none' && (isSite || network.node(to).kind === 'bay');
        for (const leave of times(arrive + (isSite ? dwell : 0), mayWait, deadline - toGo(to, nextLeg)))
          yield* onFrom(
            [...visits, { node: to, arrive, depart: leave }],
            nextLeg,
            isSite ? [to] : [...passed, to],
          );
      }
    }
  }
  for (const start of times(
    problem.onStep(Math.max(readySeconds, trip.earliestStartSeconds)),
    true,
    deadline,
  ))
    yield* onFrom([{ node: trip.from, arrive: start, depart: start }], 'outbound', [trip.from]);
}

/** Whether any valid schedule with no conflict ends by the deadline. Nothing where there are too many to try. */
export function canEndBy(scenario, deadline): boolean | undefined {
  const problem = compile(scenario);
  let tries = 0;
  const canGoOn = (trips) => {
    const trip = scenario.trips[trips.length];
    if (!trip) return checkSchedule(problem, { trips }).violations.length === 0;
    const isOwn = ({ vehicle }) => vehicle === trip.vehicle;
    const before = scenario.trips.slice(0, trips.length).findLastIndex(isOwn);
    const readySeconds =
      before < 0 ? 0 : trips[before].visits.at(-1).arrive + scenario.trips[before].turnaroundSeconds;
    const laterSeconds = scenario.trips
      .slice(trips.length + 1)
      .filter(isOwn)
      .reduce((sum, later) => sum + taskSeconds(problem.taskOf(later)), 0);
    for (const way of waysOf(problem, trip, deadline - laterSeconds, readySeconds)) {
      if (++tries > MAX_TRIES) return false;
      const more = [...trips, way];
      if (scheduleConflicts(problem, { trips: more }).length === 0 && canGoOn(more)) return true;
    }
    return false;
  };
  return canGoOn([]) || (tries > MAX_TRIES ? undefined : false);
}
