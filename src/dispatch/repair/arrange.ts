// From wanted times to an order, and what an order costs.
import type { FleetVehicle } from '../fleet';
import { eventCount, isFinished, type Journey, type Move } from '../journey';
import { Order } from '../order/order';
import type { Style, Wish } from '../order/runner';
import { AS_WANTED, sequence, type Stuck } from '../order/sequencer';
import type { Shift } from '../shift';
import { costOfOrder } from './cost';
import { expectedActivitySeconds, expectedReadySeconds, retime, wantedSecondsOf } from '../timing';

/** In a larger shift, comparing would hold up permissions for too long, and is left to the background search. */
const MOST_VISITS_TO_COMPARE = 10_000;
const PERSONNEL_HEAD_START_SECONDS = 30;
const EVACUATION_STYLES: Style[] = [120, 900].flatMap((headStartSeconds) =>
  [0, 0.3, 1].flatMap((longestFirst) =>
    [false, true].map((firstCome) => ({ firstCome, headStartSeconds, longestFirst })),
  ),
);

export interface WishOptions {
  secondsOf?: (journey: Journey) => readonly number[];
  /** The wanted times give the order as they are, however late it has become. */
  ignoresClock?: boolean;
  waitingOutNarrowings?: ReadonlySet<FleetVehicle>;
}

export function hasRightOfWay({ spec }: FleetVehicle): boolean {
  return spec.kind === 'personnel';
}

export function wishesOf(shift: Shift, options: WishOptions = {}): Wish[] {
  const { secondsOf = (journey) => wantedSecondsOf(shift, journey), ignoresClock } = options;
  const rescueId = shift.directions.evacuation?.rescueVehicleId;
  const ofVehicles = [...shift.vehicles.values()].flatMap((vehicle): Wish[] => {
    const open = vehicle.journeys.filter(
      (journey) => !journey.halted && journey.permitted < eventCount(journey),
    );
    if (open.length === 0) return [];
    const next = shift.order.completes(vehicle.journeys[0]) ? shift.nextSlot(vehicle) : undefined;
    const readySeconds = next
      ? expectedReadySeconds(shift, vehicle, next)
      : shift.onStep(vehicle.stall?.resumeSeconds ?? shift.nowSeconds);
    return [
      {
        vehicleId: vehicle.spec.id,
        journeys: open.map((journey) => ({ journey, seconds: secondsOf(journey) })),
        fromEvent: open[0].permitted,
        notBeforeSeconds: ignoresClock ? -Infinity : readySeconds,
        hasRightOfWay: hasRightOfWay(vehicle) || vehicle.spec.id === rescueId,
        waitsOutNarrowings: options.waitingOutNarrowings?.has(vehicle) ?? false,
      },
    ];
  });
  const ofActivities = shift.activities
    .filter((journey) => !journey.halted && !isFinished(journey))
    .map((journey): Wish => {
      const { startSeconds, durationSeconds = 0 } = journey.activity ?? {};
      const isFixed = startSeconds !== undefined && journey.seen === 0;
      return {
        vehicleId: journey.trip.vehicle,
        journeys: [
          { journey, seconds: isFixed ? [startSeconds, startSeconds + durationSeconds] : secondsOf(journey) },
        ],
        fromEvent: journey.seen,
        notBeforeSeconds: ignoresClock ? -Infinity : expectedActivitySeconds(shift, journey),
        hasRightOfWay: false,
        waitsOutNarrowings: false,
      };
    });
  return [...ofActivities, ...ofVehicles];
}

/** The ways of settling who goes first that are worth comparing. */
export function everyStyle(wishes: readonly Wish[]): Style[] {
  const visits = wishes
    .flatMap(({ journeys }) => journeys)
    .reduce((sum, { journey }) => sum + journey.course.route.length, 0);
  if (visits > MOST_VISITS_TO_COMPARE) return [AS_WANTED];
  if (wishes.some(({ journeys }) => journeys[0].journey.purpose === 'evacuation')) return EVACUATION_STYLES;
  const headStarts = wishes.some((wish) => wish.hasRightOfWay) ? [0, PERSONNEL_HEAD_START_SECONDS] : [0];
  return headStarts.flatMap((headStartSeconds) =>
    [false, true].map((firstCome) => ({ firstCome, headStartSeconds })),
  );
}

/** The cheapest order that these styles give, retimed; or else the vehicles that block one another. */
export function arrange(shift: Shift, wishes: Wish[], styles = [AS_WANTED]): Order | Stuck {
  const committed = shift.committedMoves();
  let best: Order | undefined;
  let bestSeconds = Infinity;
  let stuck: Stuck = { stuck: [] };
  for (const style of styles) {
    const result = sequence(shift, committed, wishes, style);
    if ('stuck' in result) {
      stuck = result;
      continue;
    }
    const order = timedOrder(shift, [...committed, ...result.moves]);
    const seconds = styles.length > 1 ? costOfOrder(shift, order) : 0;
    if (!best || seconds < bestSeconds) [best, bestSeconds] = [order, seconds];
  }
  return best ?? stuck;
}

export function timedOrder(shift: Shift, moves: readonly Move[]): Order {
  const order = new Order(shift, moves);
  retime(shift, order);
  return order;
}

/** The same order, on the roads as they now are. */
export function relay(shift: Shift): void {
  shift.forgetOldHistory();
  shift.adopt(timedOrder(shift, [...shift.committedMoves(), ...shift.openMoves()]));
}
