// The one split of a vehicle's time: into drives, stays and rests that follow one another with no gap.
import { arrivalAt, departureFrom, isLoadedFrom } from '../../dispatch/journey';
import { groupBy } from '../../model/collections';
import { breaksOf } from '../../model/problem/calendar';
import { holdsAt } from '../../model/restriction';
import type { Vehicle } from '../../model/scenario';
import { startSeconds } from '../../model/schedule';
import { stopsOf } from '../../model/stops';
import { homeOf } from '../../model/trips';
import type { Cause } from './causes';
import { spansOf, type NotedSpans } from './notes';
import { piecesOf, splitMove, tally, type TripStretch, type Split, type StretchTimes } from './pauses';
import type { RecordedTrip, ShiftRecord } from './record';

export interface Stretch extends StretchTimes, Split {
  vehicleId: string;
  /** Absent for a rest. */
  tripId?: string;
  /** A `pass` is a stay at a node that is no stop. A `rest` is the time between trips, whose "work" is idleness. */
  kind: 'drive' | 'stop' | 'pass' | 'rest';
  /** Where a drive starts. */
  from?: string;
  /** Where it stays, or drives to. Empty for a vehicle that has no trip and no home. */
  node: string;
  loaded: boolean;
  /** Both of its ends were seen within the shift, and its work was not broken off. */
  isWhole: boolean;
}

/** These count against a vehicle between trips even before its next one is due. */
const CONTROLLERS_CAUSES: readonly Cause[] = ['held', 'allStopped', 'evacuation'];

/** Vehicle by vehicle, each from 0 to the record's end. */
export function stretchesOf(record: ShiftRecord): Stretch[] {
  const notes = groupBy(record.notes, ({ vehicleId }) => vehicleId);
  const trips = groupBy(record.trips, ({ trip }) => trip.vehicle);
  const plannedStarts = new Map(record.planned.schedule.trips.map((trip) => [trip.id, startSeconds(trip)]));
  return record.vehicleIds.flatMap((id) => {
    const day = new VehicleDay(
      record,
      record.problem.vehicle(id),
      spansOf(notes.get(id) ?? []),
      plannedStarts,
    );
    return day.split(trips.get(id) ?? []);
  });
}

class VehicleDay {
  private readonly stretches: Stretch[] = [];
  /** The end of the last stretch. */
  private seconds = 0;

  constructor(
    private readonly record: ShiftRecord,
    private readonly vehicle: Vehicle,
    private readonly spans: NotedSpans,
    private readonly plannedStarts: ReadonlyMap<string, number>,
  ) {}

  split(trips: readonly RecordedTrip[]): Stretch[] {
    const begun = trips
      .filter(({ visits }) => visits.length > 0)
      .sort((a, b) => a.visits[0].depart - b.visits[0].depart);
    let node = trips.at(0)?.trip.from ?? homeOf(this.record.problem, this.vehicle) ?? '';
    let freeSeconds = 0;
    for (const [at, trip] of begun.entries()) {
      const [first, last] = [trip.visits[0], trip.visits.at(-1)!];
      this.rest(first.node, first.depart, freeSeconds);
      this.follow(trip, begun[at + 1]?.visits[0].depart ?? Infinity);
      [node, freeSeconds] = [last.node, last.arrive + trip.trip.turnaroundSeconds];
    }
    this.rest(node, Infinity, freeSeconds);
    return this.stretches;
  }

  /** A trip that is not over lasts until `endSeconds`. */
  private follow(recorded: RecordedTrip, endSeconds: number): void {
    const { trip, stops, visits, boundFor, isOver } = recorded;
    const { problem } = this.record;
    const brokenOff = stopsOf(trip).at(stops.length);
    for (const [index, { node, arrive, depart }] of visits.entries()) {
      const isLast = index === visits.length - 1;
      if (isLast && isOver) return;
      const stop = stops.find((one) => one.index === index);
      const leftSeconds = isLast && boundFor === undefined ? endSeconds : depart;
      const isBrokenOff = !stop && index > 0 && node === brokenOff?.node && leftSeconds > arrive;
      const work = isBrokenOff ? brokenOff : stop;
      const setSeconds = work ? problem.dwellOf(this.vehicle, node, work.dwellSeconds).seconds : 0;
      if (stop || leftSeconds > arrive) {
        this.add(
          { kind: work ? 'stop' : 'pass', node, loaded: isLoadedFrom(recorded, index - 1) },
          { tripId: trip.id, event: departureFrom(index), notBeforeSeconds: stop?.notBeforeSeconds },
          { sinceSeconds: arrive, untilSeconds: leftSeconds, setSeconds },
          !isBrokenOff,
        );
      }
      const to = isLast ? boundFor : visits[index + 1].node;
      const arc = to === undefined ? undefined : problem.network.arcBetween(node, to);
      if (!arc) continue;
      const loaded = isLoadedFrom(recorded, index);
      const limitKph = problem.calendar.speedLimitKph(arc, depart);
      this.add(
        { kind: 'drive', from: node, node: arc.to, loaded },
        { tripId: trip.id, event: arrivalAt(index + 1), lengthMeters: arc.segment.lengthMeters },
        {
          sinceSeconds: depart,
          untilSeconds: isLast ? endSeconds : visits[index + 1].arrive,
          setSeconds: problem.profileOf(this.vehicle, loaded).limitedSeconds(arc, limitKph),
        },
        !isLast,
      );
    }
  }

  private add(
    what: Pick<Stretch, 'kind' | 'from' | 'node' | 'loaded'>,
    aim: Omit<TripStretch, keyof StretchTimes>,
    times: StretchTimes,
    wasSeen: boolean,
  ): void {
    const timed = { ...this.advance(times.untilSeconds), setSeconds: times.setSeconds };
    const isUncut = timed.sinceSeconds === times.sinceSeconds && timed.untilSeconds === times.untilSeconds;
    if (!isUncut && timed.sinceSeconds === timed.untilSeconds) return;
    // Of one that the shift took over, some of the work was done before it began.
    const leftSeconds = Math.max(0, times.setSeconds - Math.max(0, timed.sinceSeconds - times.sinceSeconds));
    const split = splitMove({ ...aim, ...timed, setSeconds: leftSeconds }, this.spans, this.record);
    const isWhole = wasSeen && isUncut;
    this.stretches.push({
      vehicleId: this.vehicle.id,
      tripId: aim.tripId,
      ...what,
      ...timed,
      ...split,
      isWhole,
    });
  }

  /** It is idle, unless it is broken down, or its next trip is due and it has to wait. */
  private rest(node: string, untilSeconds: number, freeSeconds: number): void {
    const timed = { ...this.advance(untilSeconds), setSeconds: 0 };
    if (timed.sinceSeconds === timed.untilSeconds) return;
    const breaks = breaksOf(this.vehicle);
    const dueSeconds = (tripId?: string): number => this.plannedStarts.get(tripId ?? '') ?? 0;
    const cuts = [
      freeSeconds,
      ...breaks.flatMap((span) => [span.sinceSeconds, span.untilSeconds]),
      ...piecesOf(timed, this.spans, []).map(({ hold }) => dueSeconds(hold?.state.tripId)),
    ];
    const split = tally(piecesOf(timed, this.spans, cuts), 0, ({ sinceSeconds, fault, hold }) => {
      if (fault && fault !== 'silent') return { cause: fault };
      if (sinceSeconds < freeSeconds) return { cause: 'turnaround' };
      if (breaks.some((span) => holdsAt(span, sinceSeconds))) return { cause: 'offDuty' };
      const { reason: cause, tripId } = hold?.state ?? {};
      if (!cause || cause === 'notDue' || cause === 'offDuty') return undefined;
      return CONTROLLERS_CAUSES.includes(cause) || sinceSeconds >= dueSeconds(tripId) ? { cause } : undefined;
    });
    const what = { vehicleId: this.vehicle.id, kind: 'rest', node, loaded: false } as const;
    this.stretches.push({ ...what, ...timed, ...split, isWhole: false });
  }

  /** The next stretch's time, kept within the shift and after the last. */
  private advance(untilSeconds: number): Omit<StretchTimes, 'setSeconds'> {
    const sinceSeconds = this.seconds;
    this.seconds = Math.max(sinceSeconds, Math.min(untilSeconds, this.record.untilSeconds));
    return { sinceSeconds, untilSeconds: this.seconds };
  }
}
