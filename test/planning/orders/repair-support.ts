import { findConflicts } from '../../../src/model/find-conflicts';
import { overTimes, timedActivitiesOf } from '../../../src/model/order-of-work';
import { overlaps } from '../../../src/model/problem/calendar';
import { compile } from '../../../src/model/problem/problem';
import { Random } from '../../../src/model/random';
import { endSeconds, startSeconds } from '../../../src/model/schedule';
import { legOutOf, stopIndexes } from '../../../src/model/stops';
import { inDrivingOrder, timedTasksOf } from '../../../src/model/timed-tasks';
import { homeOf } from '../../../src/model/trips';
import { replan } from '../../../src/planning/replan';

/** The request of a shift that has gone to plan until now. Each vehicle is permitted the stage that it is on. */
export function requestAt(scenario, schedule, nowSeconds, restrictions = []): any {
  const problem = compile(scenario);
  const freeAt = new Map();
  const trips = inDrivingOrder(timedTasksOf(problem, schedule))
    .flat()
    .flatMap(({ task, entry: { visits }, stopAt, demand }): any => {
      const { vehicle, turnaroundSeconds, earliestStartSeconds } = task.trip;
      if (visits.at(-1).arrive <= nowSeconds) {
        freeAt.set(vehicle, visits.at(-1).arrive + turnaroundSeconds);
        return [];
      }
      const trip = {
        ...task.trip,
        earliestStartSeconds: Math.max(earliestStartSeconds, freeAt.get(vehicle) ?? 0),
      };
      const last = visits.findIndex(({ depart }) => depart > nowSeconds);
      if (last === 0) return { trip, demand, visits, fixedVisits: 0 };
      const { node, arrive } = visits[last];
      const arc = problem.network.arcBetween(visits[last - 1].node, node);
      const driveSeconds = task.legs[legOutOf(stopAt, last - 1)].profile.seconds[arc.index];
      const nextMove =
        arrive <= nowSeconds
          ? { type: 'depart', readySeconds: arrive + (task.stops[stopAt.indexOf(last)]?.dwellSeconds ?? 0) }
          : { type: 'arrive', readySeconds: visits[last - 1].depart + driveSeconds };
      return { trip, demand, visits, fixedVisits: last + 1, nextMove };
    });
  return { scenario, nowSeconds, trips, restrictions };
}

/** As `requestAt`, with the activities and with the vehicles that stand. */
export function workRequestAt(scenario, schedule, nowSeconds, restrictions = []) {
  const problem = compile(scenario);
  const timed = timedTasksOf(problem, schedule);
  const standing = scenario.vehicles.flatMap((vehicle) => {
    const [own = []] = inDrivingOrder(timed.filter(({ task }) => task.vehicle === vehicle));
    const last = own.findLast(({ entry }) => startSeconds(entry) <= nowSeconds);
    if (last && endSeconds(last.entry) > nowSeconds) return [];
    const node = last?.task.trip.to ?? own[0]?.task.trip.from ?? homeOf(scenario, vehicle);
    const readySeconds = last ? endSeconds(last.entry) + last.task.trip.turnaroundSeconds : 0;
    return { vehicle: vehicle.id, node, readySeconds };
  });
  const activities = timedActivitiesOf(problem, schedule)
    .filter(({ untilSeconds }) => untilSeconds > nowSeconds)
    .map(({ activity, sinceSeconds }) => ({
      activity,
      startSeconds: sinceSeconds,
      hasBegun: sinceSeconds <= nowSeconds,
    }));
  const done = timed.filter(({ entry }) => endSeconds(entry) <= nowSeconds);
  const servedUntil = Object.fromEntries(
    overTimes(
      done.filter(({ demand }) => demand),
      [],
    ),
  );
  return { ...requestAt(scenario, schedule, nowSeconds, restrictions), standing, activities, servedUntil };
}

/** The whole day: what was driven, and then the repair. */
export function dayWith(schedule, repaired) {
  const merged = (list = [], news = []) =>
    list.map((old) => ({ ...old, ...news.find(({ id }) => id === old.id) }));
  return {
    trips: merged(schedule.trips, repaired.trips),
    activities: merged(schedule.activities, repaired.activities),
  };
}

export function replanFor(request, moves, seed = 1) {
  let spent = 0;
  return replan(request, {
    random: new Random(seed),
    spend: () => ++spent / moves,
    progress: () => spent / moves,
  });
}

/** In words, all that is wrong with a repair. A conflict counts unless both vehicles were already committed to it. */
export function repairFaults(request, repaired) {
  const { scenario, nowSeconds, restrictions } = request;
  const problem = compile(scenario, restrictions);
  const { network, calendar } = problem;
  const openOf = (id) => request.trips.find(({ trip }) => trip.id === id);
  const movements = repaired.trips.map((entry) => ({ vehicle: openOf(entry.id).trip.vehicle, ...entry }));
  const faults = findConflicts(problem, movements)
    .filter(({ atSeconds }) => atSeconds > nowSeconds)
    .map((conflict) => JSON.stringify(conflict));
  const freeAt = new Map();
  for (const { id, vehicle, visits } of movements.toSorted((a, b) => startSeconds(a) - startSeconds(b))) {
    const { trip, demand, visits: old, fixedVisits, nextMove } = openOf(id);
    const { stops, legs } = problem.taskOf(trip, problem.vehicle(vehicle));
    const check = (isRight, what) => isRight || faults.push(`${id} ${what}`);
    const last = Math.max(0, fixedVisits - 1);
    const mayMove = demand && fixedVisits === 0 && request.standing;
    check(
      JSON.stringify(visits.slice(0, last)) === JSON.stringify(old.slice(0, last)),
      'changes its fixed part',
    );
    check(
      mayMove || (visits[last].node === old[last].node && visits.at(-1).node === trip.to),
      'has the wrong ends',
    );
    const stopAt = stopIndexes(
      stops,
      visits.map(({ node }) => node),
    );
    const staySeconds = (at) => visits[stopAt[at]]?.depart - visits[stopAt[at]]?.arrive;
    check(
      stops.every(({ dwellSeconds }, at) => staySeconds(at) >= dwellSeconds),
      'does not work at a stop',
    );
    const readySeconds =
      nextMove?.readySeconds ?? Math.max(mayMove ? 0 : trip.earliestStartSeconds, freeAt.get(vehicle) ?? 0);
    check(visits[last][nextMove?.type ?? 'depart'] >= Math.max(nowSeconds, readySeconds), 'moves too soon');
    freeAt.set(vehicle, visits.at(-1).arrive + trip.turnaroundSeconds);
    for (let to = last + 1; to < visits.length; to++) {
      const [{ node, depart }, { arrive }] = [visits[to - 1], visits[to]];
      const arc = network.arcBetween(node, visits[to].node);
      const { profile } = legs[legOutOf(stopAt, to - 1)];
      check(profile.mayDrive(arc), `takes a road that it may not at ${node}`);
      check(
        !calendar.closures(arc).some((span) => overlaps(span, depart, arrive)),
        `is on a closed road after ${node}`,
      );
      check(
        arrive - depart >= profile.limitedSeconds(arc, calendar.speedLimitKph(arc, depart)),
        `speeds from ${node}`,
      );
    }
  }
  return faults;
}

/** Half of them have yet to begin. */
export function randomRestrictions(scenario, nowSeconds, random) {
  return Array.from({ length: random.below(4) }, () => {
    const { from, to } = random.pick(scenario.segments);
    const what = random.pick([
      { type: 'close' },
      { type: 'narrow' },
      { type: 'limitSpeed', speedLimitKph: 5 },
    ]);
    const sinceSeconds =
      nowSeconds + (random.chance(0.5) ? random.between(200, 600) : Number(what.type === 'narrow'));
    const untilSeconds = random.chance(0.75) ? sinceSeconds + random.between(1, 900) : undefined;
    return { from, to, sinceSeconds, untilSeconds, ...what };
  });
}
