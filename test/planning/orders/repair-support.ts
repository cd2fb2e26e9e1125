import { drivingSeconds, legSpeedKph, roundUpToStep } from '../../../src/model/driving';
import { findConflicts } from '../../../src/model/find-conflicts';
import { Network } from '../../../src/model/network';
import { Random } from '../../../src/model/random';
import { holdsAt } from '../../../src/model/restriction';
import { movementsOf } from '../../../src/model/trips';
import { replan } from '../../../src/planning/replan';

/** The request of a shift that has gone to plan until now. Each vehicle is permitted the step that it is on. */
export function requestAt(scenario, schedule, nowSeconds, restrictions = []) {
  const network = new Network(scenario);
  const step = scenario.rules.timeStepSeconds;
  const freeAt = new Map();
  const trips = scenario.trips.flatMap((listed) => {
    const { visits } = schedule.trips.find(({ id }) => id === listed.id);
    if (visits.at(-1).arrive <= nowSeconds) {
      freeAt.set(listed.vehicle, visits.at(-1).arrive + listed.turnaroundSeconds);
      return [];
    }
    const trip = {
      ...listed,
      earliestStartSeconds: Math.max(listed.earliestStartSeconds, freeAt.get(listed.vehicle) ?? 0),
    };
    const last = visits.findIndex(({ depart }) => depart > nowSeconds);
    if (last === 0) return { trip, visits, fixedVisits: 0 };
    const { node, arrive } = visits[last];
    const dwellSeconds = node === trip.site ? roundUpToStep(trip.dwellSeconds, step) : 0;
    const nextMove =
      arrive <= nowSeconds
        ? { type: 'depart', readySeconds: arrive + dwellSeconds }
        : {
            type: 'arrive',
            readySeconds: visits[last - 1].depart + driveSeconds(scenario, network, trip, visits, last),
          };
    return { trip, visits, fixedVisits: last + 1, nextMove };
  });
  return { scenario, nowSeconds, trips, restrictions };
}

function driveSeconds(scenario, network, trip, visits, to, limitKph = Infinity) {
  const leg = to > visits.findIndex(({ node }) => node === trip.site) ? 'return' : 'outbound';
  const speedKph = legSpeedKph(
    scenario.vehicles.find(({ id }) => id === trip.vehicle),
    trip,
    leg,
  );
  const segment = network.segmentBetween(visits[to - 1].node, visits[to].node);
  return drivingSeconds(segment, Math.min(speedKph, limitKph), scenario.rules.timeStepSeconds);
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
  const network = new Network(scenario);
  const conflicts = findConflicts(network, scenario.rules, movementsOf(scenario, repaired), restrictions);
  const faults = conflicts
    .filter(({ atSeconds }) => atSeconds > nowSeconds)
    .map((conflict) => JSON.stringify(conflict));
  const freeAt = new Map();
  for (const { trip, visits: old, fixedVisits, nextMove } of request.trips) {
    const visits = repaired.trips.find(({ id }) => id === trip.id)?.visits;
    if (!visits) continue;
    const check = (isRight, what) => isRight || faults.push(`${trip.id} ${what}`);
    const last = Math.max(0, fixedVisits - 1);
    check(
      JSON.stringify(visits.slice(0, last)) === JSON.stringify(old.slice(0, last)),
      'changes its fixed part',
    );
    check(visits[last].node === old[last].node && visits.at(-1).node === trip.to, 'has the wrong ends');
    const site = visits.find(({ node }) => node === trip.site);
    check(site && site.depart - site.arrive >= trip.dwellSeconds, 'does not work at its site');
    const readySeconds =
      nextMove?.readySeconds ?? Math.max(trip.earliestStartSeconds, freeAt.get(trip.vehicle) ?? 0);
    check(visits[last][nextMove?.type ?? 'depart'] >= Math.max(nowSeconds, readySeconds), 'moves too soon');
    freeAt.set(trip.vehicle, visits.at(-1).arrive + trip.turnaroundSeconds);
    for (let to = last + 1; to < visits.length; to++) {
      const { node, depart } = visits[to - 1];
      const segment = network.segmentBetween(node, visits[to].node);
      const inForce = restrictions.filter(
        (one) => network.segmentBetween(one.from, one.to) === segment && holdsAt(one, depart),
      );
      const limitKph = Math.min(...inForce.map(({ speedLimitKph = Infinity }) => speedLimitKph));
      check(!segment.oneWay || segment.from === node, 'drives against a one-way road');
      check(!inForce.some(({ type }) => type === 'close'), `enters a closed road at ${node}`);
      check(
        visits[to].arrive - depart >= driveSeconds(scenario, network, trip, visits, to, limitKph),
        `speeds from ${node}`,
      );
    }
  }
  return faults;
}

export function randomRestrictions(scenario, nowSeconds, random) {
  return Array.from({ length: random.below(4) }, () => {
    const { from, to } = random.pick(scenario.segments);
    const untilSeconds = random.chance(0.75) ? nowSeconds + random.between(1, 900) : undefined;
    const what = random.pick([
      { type: 'close' },
      { type: 'narrow' },
      { type: 'limitSpeed', speedLimitKph: 5 },
    ]);
    return { from, to, sinceSeconds: nowSeconds + 1, untilSeconds, ...what };
  }).map((restriction) =>
    restriction.type === 'narrow' ? restriction : { ...restriction, sinceSeconds: nowSeconds },
  );
}
