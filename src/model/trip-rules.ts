// The hard rules that one trip keeps or breaks by itself: its route, its driving times and its waits.
import type { Network } from './network';
import type { Problem } from './problem/problem';
import { misfitOf } from './problem/profiles';
import type { Task, TaskStop } from './problem/tasks';
import type { Trip } from './scenario';
import type { Visit } from './schedule';
import { legOutOf } from './stops';
import type { TimedTask } from './timed-tasks';
import type { HardRule, Violation } from './violation';
import { clock } from './words';

type Report = (rule: HardRule, what: string, node?: string, atSeconds?: number) => void;

export function describeTrip(trip: Trip): string {
  return `trip ${trip.id} (vehicle ${trip.vehicle})`;
}

export function tripViolations(problem: Problem, timed: TimedTask): Violation[] {
  const { network, rules } = problem;
  const {
    task,
    entry: { visits },
    stopAt,
  } = timed;
  const { trip } = task;
  const violations: Violation[] = [];
  const report: Report = (rule, what, node, atSeconds) => {
    const when = atSeconds === undefined ? '' : `At ${clock(atSeconds)}, `;
    const who = when ? describeTrip(trip) : `The ${describeTrip(trip)}`;
    violations.push({ rule, message: `${when}${who} ${what}.`, trip: trip.id, node, atSeconds });
  };

  checkRoute(network, timed, report);
  for (let at = 0; at < visits.length; at++) {
    const visit = visits[at];
    const leg = legOutOf(stopAt, at - 1);
    if (visit.arrive % rules.timeStepSeconds !== 0 || visit.depart % rules.timeStepSeconds !== 0) {
      const what = `has a time at ${visit.node} that is not a multiple of the ${rules.timeStepSeconds} s time step`;
      report('timeStep', what, visit.node, visit.arrive);
    }
    const isEnd = at === 0 || at === visits.length - 1;
    const stop: TaskStop | undefined =
      leg < stopAt.length && stopAt[leg] === at ? task.stops[leg] : undefined;
    if (stop || visit.depart !== visit.arrive) {
      const isBay = network.hasNode(visit.node) && network.node(visit.node).kind === 'bay';
      const mayWait = rules.holding !== 'none' && !isEnd && (stop !== undefined || isBay);
      checkStay(visit, stop?.dwellSeconds ?? 0, mayWait, report);
    }
    if (stop && stop.notBeforeSeconds > Math.max(0, visit.depart)) {
      const what = `leaves ${visit.node}, where it must stay until ${clock(stop.notBeforeSeconds)}`;
      report('notBefore', what, visit.node, visit.depart);
    }
    if (at > 0) checkDrive(problem, task, leg, visits[at - 1], visit, report);
  }
  return violations;
}

function checkRoute(
  network: Network,
  { task: { trip, stops }, entry: { visits }, stopAt }: TimedTask,
  report: Report,
): void {
  if (visits.length === 0) return report('route', 'has no visits');
  const [first, last] = [visits[0], visits[visits.length - 1]];
  if (first.node !== trip.from)
    report('route', `starts at ${first.node}, not ${trip.from}`, first.node, first.depart);
  if (last.node !== trip.to) report('route', `ends at ${last.node}, not ${trip.to}`, last.node, last.arrive);
  for (const { node, arrive } of visits) {
    if (!network.hasNode(node))
      report('route', `visits ${node}, which is not a node of the network`, node, arrive);
  }
  if (stopAt.length < stops.length) {
    const { node } = stops[stopAt.length];
    const which = trip.site === undefined ? `stop ${stopAt.length + 1}` : 'its site';
    return report('route', `never reaches ${which}, ${node}`, node);
  }
  for (const leg of [0, ...stopAt].map((first, at) => visits.slice(first, (stopAt[at] ?? Infinity) + 1))) {
    const seen = new Set<string>();
    for (const { node, arrive } of leg) {
      if (seen.has(node)) report('route', `visits ${node} a second time on one leg`, node, arrive);
      seen.add(node);
    }
  }
}

function checkStay(
  { node, arrive, depart }: Visit,
  dwellSeconds: number,
  mayWait: boolean,
  report: Report,
): void {
  const staySeconds = depart - arrive;
  if (staySeconds < 0) {
    report('dwell', `leaves ${node} ${-staySeconds} s before it arrives`, node, arrive);
  } else if (staySeconds < dwellSeconds) {
    report(
      'dwell',
      `stands at ${node} for ${staySeconds} s, less than its dwell of ${dwellSeconds} s`,
      node,
      arrive,
    );
  } else if (staySeconds > dwellSeconds && !mayWait) {
    report(
      'holding',
      `waits ${staySeconds - dwellSeconds} s at ${node}, where it may not wait`,
      node,
      arrive,
    );
  }
}

function checkDrive(
  { network, rules }: Problem,
  { legs, vehicle }: Task,
  leg: number,
  from: Visit,
  to: Visit,
  report: Report,
): void {
  const arc = network.arcBetween(from.node, to.node);
  if (!arc && !(network.hasNode(from.node) && network.hasNode(to.node))) return;
  const road = (): string => `${from.node} → ${to.node}`;
  const reportHere = (rule: HardRule, what: string): void => report(rule, what, from.node, from.depart);
  if (!arc) return reportHere('route', `drives ${road()}, but no segment joins them`);
  const { segment } = arc;
  const misfit = misfitOf(vehicle, segment);
  if (misfit) reportHere('size', `drives ${road()}, but is ${misfit}`);
  if (segment.oneWay && segment.from !== from.node)
    reportHere('route', `drives ${road()} against its one-way direction`);
  const neededSeconds = legs[leg].profile.seconds[arc.index];
  const takenSeconds = to.arrive - from.depart;
  if (takenSeconds < neededSeconds) {
    reportHere('drivingTime', `drives ${road()} in ${takenSeconds} s, but that takes ${neededSeconds} s`);
  } else if (takenSeconds > neededSeconds && rules.holding !== 'anywhere') {
    reportHere(
      'holding',
      `waits ${takenSeconds - neededSeconds} s on ${road()}, but holding is "${rules.holding}"`,
    );
  }
}
