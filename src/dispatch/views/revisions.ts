// Each revision is stored and sent, so one is made only when the expected schedule has changed enough to matter.
import type { Movement, Visit } from '../../model/schedule';
import { duration } from '../../model/words';
import { arrivalAt, isDeparture, isFinished, visitOf, type Journey } from '../journey';
import type { Revision, RevisionCause } from '../outputs';
import type { Shift } from '../shift';
import { visitsOf } from '../timing';

/** A time that moves this far makes a revision at once. */
const LARGE_DRIFT_SECONDS = 30;
/** A reported time that differs this much makes one too, but these are spaced, and more so in a large shift. */
const SMALL_DRIFT_SECONDS = 2;
const LEAST_SPACING_SECONDS = 5;
const SPACING_SECONDS_PER_TRIP = 0.3;

export function isShiftOver({ journeys, activities, directions }: Shift): boolean {
  return (
    !directions.staysOpen &&
    !directions.evacuation &&
    journeys.every(isFinished) &&
    activities.every(isFinished)
  );
}

export interface Published {
  revision: Revision;
  trips: Movement[];
}

interface Drift {
  journey: Journey;
  event: number;
  seconds: number;
}

export class Revisions {
  private byId: Map<string, Movement>;
  /** Finished trips that the latest revision shows as they were driven. */
  private readonly settled = new Set<Journey>();
  private readonly comparedPast = new Map<Journey, number>();
  private smallDrift?: Drift;

  constructor(public latest: Published) {
    this.byId = new Map(latest.trips.map((trip) => [trip.id, trip]));
  }

  static beforeTheFirst(): Revisions {
    const revision = {
      number: -1,
      atSeconds: 0,
      cause: 'start' as const,
      reason: '',
      changedTripIds: [],
      removedTripIds: [],
    };
    return new Revisions({ revision, trips: [] });
  }

  /** Gives the new revision, if one is due. */
  update(shift: Shift, wasRetimed: boolean): Revision | undefined {
    if (shift.news) return this.publish(shift, shift.news.cause, shift.news.reason);
    const { cause, atSeconds } = this.latest.revision;
    if (cause !== 'finish' && isShiftOver(shift)) return this.publish(shift, 'finish', 'Every trip is done.');
    const large = wasRetimed ? this.findDrift(shift) : undefined;
    const spacingSeconds = Math.max(LEAST_SPACING_SECONDS, SPACING_SECONDS_PER_TRIP * shift.journeys.length);
    const isSpaced = cause === 'start' || shift.nowSeconds - atSeconds >= spacingSeconds;
    const drift = large ?? (isSpaced ? this.smallDrift : undefined);
    return drift && this.publish(shift, 'delay', describeDrift(drift));
  }

  /** Gives the large drift that begins first, as the others tend to follow from it, and notes a small one. */
  private findDrift(shift: Shift): Drift | undefined {
    let large: Drift | undefined;
    let largeSince = Infinity;
    for (const journey of shift.journeys) {
      const visits = this.settled.has(journey) ? undefined : this.byId.get(journey.trip.id)?.visits;
      if (!visits) continue;
      const slots = shift.order.slotsOf(journey);
      const count = Math.min(2 * visits.length, Math.max(slots.length, journey.seen));
      const from = this.comparedPast.get(journey) ?? 0;
      if (from < journey.seen) this.comparedPast.set(journey, journey.seen);
      // What was reported, the next move and the end tell enough; the rest is compared as the vehicle comes to it.
      for (
        let event = from;
        event < count;
        event = event <= journey.seen ? event + 1 : Math.max(event + 1, count - 1)
      ) {
        const isPast = event < journey.seen;
        const shown = visits[visitOf(event)][isDeparture(event) ? 'depart' : 'arrive'];
        const seconds =
          (isPast ? shift.onStep(journey.happenedSeconds[event]) : slots[event].seconds) - shown;
        if (isPast && Math.abs(seconds) >= SMALL_DRIFT_SECONDS) this.smallDrift = { journey, event, seconds };
        if (Math.abs(seconds) < LARGE_DRIFT_SECONDS) continue;
        if (shown < largeSince) [large, largeSince] = [{ journey, event, seconds }, shown];
        break;
      }
    }
    return large;
  }

  private publish(shift: Shift, cause: RevisionCause, reason: string): Revision | undefined {
    const changedTripIds: string[] = [];
    const trips = shift.journeys.flatMap((journey): Movement[] => {
      const { id, vehicle } = journey.trip;
      const old = this.byId.get(id);
      // A trip's end can be taken back by hand.
      if (!isFinished(journey)) this.settled.delete(journey);
      if (old && this.settled.has(journey)) return [old];
      if (isFinished(journey)) this.settled.add(journey);
      const visits = visitsOf(shift, journey);
      if (visits.length === 0) return [];
      if (old?.vehicle === vehicle && areSame(old.visits, visits)) return [old];
      changedTripIds.push(id);
      return [{ id, vehicle, ...(journey.demand !== undefined && { demand: journey.demand }), visits }];
    });
    const byId = new Map(trips.map((trip) => [trip.id, trip]));
    const removedTripIds = [...this.byId.keys()].filter((id) => !byId.has(id));
    this.smallDrift = undefined;
    const isMilestone = cause === 'start' || cause === 'finish' || shift.news?.isMilestone;
    if (changedTripIds.length + removedTripIds.length === 0 && !isMilestone) return undefined;
    const number = this.latest.revision.number + 1;
    this.latest = {
      revision: { number, atSeconds: shift.nowSeconds, cause, reason, changedTripIds, removedTripIds },
      trips,
    };
    this.byId = byId;
    return this.latest.revision;
  }
}

function areSame(a: readonly Visit[], b: readonly Visit[]): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ node, arrive, depart }, at) =>
        node === b[at].node && arrive === b[at].arrive && depart === b[at].depart,
    )
  );
}

function describeDrift({ journey, event, seconds }: Drift): string {
  const visit = visitOf(event);
  const node = journey.course.route[visit];
  const leaves = visit === 0 || event > arrivalAt(visit);
  const verb =
    event < journey.seen ? (leaves ? 'left' : 'reached') : `is expected to ${leaves ? 'leave' : 'reach'}`;
  return `Vehicle ${journey.trip.vehicle} ${verb} ${node} ${duration(Math.abs(seconds))} ${seconds > 0 ? 'later' : 'sooner'} than in the last revision.`;
}
