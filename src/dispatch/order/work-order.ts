// The order of work, as places that one runner must get to before another may go on.
import { successive } from '../../model/collections';
import { beginEvent, overEvent, visitOf, type Journey } from '../journey';
import type { Ground } from './ground';
import { newRunner, type Call, type Runner, type Spot, type Style, type Wish } from './runner';

/** Each round carries a delay one job further along a chain. What is left over becomes waits underground. */
const MOST_ROUNDS = 12;

const BEFORE_ALL_SECONDS = -1e12;

interface Link {
  call: Call;
  spot: Spot;
  /** When the spot is wanted to be reached. */
  seconds: number;
  /** When the call is wanted to be made. */
  callSeconds: number;
  barsOnlyDeparture?: boolean;
}

/** Trips that would come too early for the work before them are wanted later, so that they wait where they start. */
export function newRunners(ground: Ground, wishes: readonly Wish[], style: Style): Runner[] {
  const putOff = new Map<Journey, number>();
  const isOrdered = wishes.some(({ journeys }) =>
    journeys.some(({ journey }) => journey.activity ?? journey.trip.after),
  );
  for (let round = 1; ; round++) {
    const runners = wishes.map((wish) => newRunner(ground, wish, leadOf(wish, style), putOff));
    if (!isOrdered) return runners;
    const book = new CallBook(runners);
    const links = [
      ...linksOfWork(ground, book),
      ...(style.letsFixedStartsSlip ? [] : linksOfFixedActivities(ground, book)),
    ];
    const early = links.filter(
      ({ call, seconds, callSeconds }) => callSeconds < seconds && call.journey.permitted === 0,
    );
    if (early.length === 0 || round === MOST_ROUNDS) {
      for (const { call, spot, barsOnlyDeparture } of links)
        (call[barsOnlyDeparture ? 'leavesAfter' : 'after'] ??= []).push(spot);
      rank(runners, book, links);
      return runners;
    }
    for (const { call, seconds, callSeconds } of early) {
      const lead = leadOf(book.runnerOf(call.journey).wish, style);
      const startSeconds = book.callsOf(call.journey)[0].arriveSeconds + lead + seconds - callSeconds;
      putOff.set(call.journey, Math.max(startSeconds, putOff.get(call.journey) ?? -Infinity));
    }
  }
}

function leadOf({ journeys: [{ journey, seconds }], fromEvent, hasRightOfWay }: Wish, style: Style): number {
  const driveSeconds =
    journey.purpose === 'evacuation' ? seconds[seconds.length - 1] - seconds[fromEvent] : 0;
  return (hasRightOfWay ? style.headStartSeconds : 0) + (style.longestFirst ?? 0) * driveSeconds;
}

/** A trip may be made to wait for any of a lower rank, and no circle of waits can come of it. */
function rank(runners: readonly Runner[], book: CallBook, links: readonly Link[]): void {
  const firstOf = (journey: Journey): Call => book.callsOf(journey)[0];
  const pairs = links.map(({ call, spot }) => {
    const awaited = spot.runner.calls[visitOf(spot.position - 1)];
    return [firstOf(awaited.journey), firstOf(call.journey)];
  });
  for (const { wish } of runners) {
    const firsts = wish.journeys.map(({ journey }) => firstOf(journey));
    for (const first of firsts)
      first.rankSeconds = first.journey.permitted > 0 ? BEFORE_ALL_SECONDS : first.departSeconds;
    pairs.push(...successive(firsts));
  }
  for (let [round, isRaised] = [0, true]; isRaised && round < book.pages.size; round++) {
    isRaised = false;
    for (const [before, after] of pairs) {
      if (after.rankSeconds! > before.rankSeconds!) continue;
      after.rankSeconds = before.rankSeconds! + 1;
      isRaised = true;
    }
  }
}

class CallBook {
  readonly pages = new Map<Journey, { runner: Runner; first: number; calls: Call[] }>();

  constructor(runners: readonly Runner[]) {
    for (const runner of runners) {
      runner.calls.forEach((call, at) => {
        const page = this.pages.get(call.journey);
        if (page) page.calls.push(call);
        else this.pages.set(call.journey, { runner, first: at, calls: [call] });
      });
    }
  }

  runnerOf(journey: Journey): Runner {
    return this.pages.get(journey)!.runner;
  }

  callsOf(journey: Journey): Call[] {
    return this.pages.get(journey)?.calls ?? [];
  }

  /** Nothing for an event that is permitted already, or has no runner. */
  find(journey: Journey, event = -1): Pick<Link, 'call' | 'spot' | 'seconds'> | undefined {
    const page = this.pages.get(journey);
    if (!page || event < journey.permitted) return undefined;
    const at = visitOf(event) - page.calls[0].visit;
    const call = page.calls[at];
    const spot = { runner: page.runner, position: 2 * (page.first + at) + (event % 2) + 1 };
    return { call, spot, seconds: event % 2 === 0 ? call.arriveSeconds : call.departSeconds };
  }
}

function linksOfWork(ground: Ground, book: CallBook): Link[] {
  return [...book.pages.keys()].flatMap((journey) => {
    const begin = journey.trip.after && book.find(journey, beginEvent(journey));
    if (!begin) return [];
    return ground.awaitedBy(journey).flatMap((other) => {
      const over = book.find(other, overEvent(other));
      return over ? { ...over, call: begin.call, callSeconds: begin.seconds } : [];
    });
  });
}

/** A vehicle that would not be out of a zone by its activity's fixed start stays out of it until the end. */
function linksOfFixedActivities(ground: Ground, book: CallBook): Link[] {
  const links: Link[] = [];
  for (const journey of book.pages.keys()) {
    const traffic = ground.roadway.zones.get(journey.activity?.id ?? '')?.traffic;
    const [start, end] = [book.find(journey, 0), book.find(journey, 1)];
    if (journey.activity?.startSeconds === undefined || !traffic || !start || !end) continue;
    const awaited = ground.awaitedBy(journey);
    for (const [other, { calls }] of book.pages) {
      if (awaited.includes(other)) continue;
      calls.forEach((call, at) => {
        if (!call.waypoint.turn.pass.takes.includes(traffic)) return;
        const exit = calls.find(
          ({ waypoint }, later) => later > at && waypoint.turn.pass.frees.includes(traffic),
        );
        const slackSeconds = exit ? ground.pace.slackSeconds(exit.arriveSeconds - call.departSeconds) : 0;
        if (exit && exit.arriveSeconds + slackSeconds <= start.seconds) return;
        links.push({ ...end, call, callSeconds: call.departSeconds, barsOnlyDeparture: true });
      });
    }
  }
  return links;
}
