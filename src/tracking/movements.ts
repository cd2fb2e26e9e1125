// Turns a vehicle's track into the movements that the model judges. Their times are milliseconds since 1970.
import type { Network } from '../model/network';
import type { Vehicle } from '../model/scenario';
import type { Movement, Visit } from '../model/schedule';
import type { TrackPoint } from './fix';
import { LEAVING_METERS, TURNING_METERS } from './match-point';
import { drivingMs, type Transition } from './steps';
import { isOnNetwork, segmentOf, type Way } from './ways';

/** The longest that noise is taken to hold a vehicle on a road that it never took. */
export const STRAY_MS = 10_000;

export interface Track {
  vehicle: Pick<Vehicle, 'id' | 'speedKph' | 'loadedSpeedKph'>;
  /** Successive, with none left out. */
  steps: Transition[];
  /** The last sighting at the spot where the last step ends. */
  last: TrackPoint;
}

export interface SeenMovement extends Movement {
  /** It was first seen part of the way along a segment, so its first visit only says where it came from. */
  startsUnseen: boolean;
  /** It was last seen part of the way along one. */
  endsUnseen: boolean;
  measured: boolean;
}

/** The sightings of a vehicle at one node, or on one segment. */
interface Stay {
  first: TrackPoint;
  last: TrackPoint;
  wayIn?: Way;
}

export function seenMovementsOf(network: Network, { vehicle, steps, last }: Track): SeenMovement[] {
  const stays = steps.map(({ after, way }, at): Stay => {
    return { first: after, last: steps[at + 1]?.before ?? last, wayIn: way };
  });
  const movements: SeenMovement[] = [];
  let open: SeenMovement | undefined;
  const begin = (startsUnseen: boolean): SeenMovement => {
    const id = `${vehicle.id}/${movements.length}`;
    movements.push({ id, vehicle: vehicle.id, visits: [], startsUnseen, endsUnseen: false, measured: false });
    return movements[movements.length - 1];
  };

  stays.forEach((stay, at) => {
    const { place, atMs } = stay.first;
    const next = stays.at(at + 1);
    if (!isOnNetwork(network, place)) return void (open = undefined);
    if (!open) {
      open = begin('from' in place);
      if ('from' in place) open.visits.push(passing(place.from, atMs));
    }
    open.measured ||= stay.first.measured;
    const leftMs = leavingMs(network, vehicle, stay, next);

    if ('node' in place && network.node(place.node).kind === 'portal' && leftMs > atMs) {
      // In the yard it occupies nothing.
      open.visits.push(passing(place.node, atMs));
      open = Object.assign(begin(false), {
        measured: stay.last.measured,
        visits: [passing(place.node, leftMs)],
      });
    } else if ('node' in place) {
      open.visits.push({ node: place.node, arrive: atMs, depart: leftMs });
    }

    if (next?.wayIn) return void open.visits.push(...passedBetween(stay, leftMs, next, next.wayIn));
    if ('to' in place && !isStray(stay, next)) {
      const clearMs = Math.min(earliestExitMs(network, vehicle, stay.last), next?.first.atMs ?? Infinity);
      open.visits.push(passing(place.to, clearMs));
      open.endsUnseen = true;
    }
    open = undefined;
  });
  return movements;
}

function passing(node: string, atMs: number): Visit {
  return { node, arrive: Math.round(atMs), depart: Math.round(atMs) };
}

function passedBetween(stay: Stay, leftMs: number, next: Stay, { nodes, meters }: Way): Visit[] {
  const between = nodes.slice('node' in stay.last.place ? 1 : 0, 'node' in next.first.place ? -1 : undefined);
  const msPerMeter = meters && (next.first.atMs - leftMs) / meters;
  return between.map((passed) => passing(passed.node, leftMs + passed.meters * msPerMeter));
}

/** When the vehicle set off from its last sighting in a stay. */
function leavingMs(network: Network, vehicle: Track['vehicle'], stay: Stay, next?: Stay): number {
  const { first, last } = stay;
  if (!next?.wayIn) return last.atMs;
  const usualKph = (vehicle.speedKph + vehicle.loadedSpeedKph) / 2;
  const setOffMs = Math.round(next.first.atMs - drivingMs(next.wayIn.meters, usualKph));

  // Seen only on arriving at a site or portal, it stood there for the time that the next drive did not need.
  const kind = 'node' in first.place && network.node(first.place.node).kind;
  if (stay.wayIn && first.atMs === last.atMs && (kind === 'site' || kind === 'portal'))
    return Math.max(last.atMs, setOffMs);

  // Matching keeps a vehicle at a node until it is clearly past it.
  const heldMs = last.measured ? Math.round(drivingMs(LEAVING_METERS, usualKph)) : 0;
  return Math.max(first.atMs, last.atMs - heldMs, Math.min(last.atMs, setOffMs));
}

/** Noise can put a vehicle just inside a segment for a moment, or into the wrong arm of a narrow fork. */
function isStray({ first, last }: Stay, next?: Stay): boolean {
  const isShallow = 'to' in last.place && last.place.offsetMeters < 2 * TURNING_METERS;
  return !!next && last.measured && isShallow && last.atMs - first.atMs < STRAY_MS;
}

/** It can't have left its segment sooner, even at its top speed. */
function earliestExitMs(network: Network, vehicle: Track['vehicle'], { place, atMs }: TrackPoint): number {
  const leftMeters =
    (segmentOf(network, place)?.lengthMeters ?? 0) - ('to' in place ? place.offsetMeters : 0);
  return atMs + drivingMs(Math.max(0, leftMeters), Math.max(vehicle.speedKph, vehicle.loadedSpeedKph));
}
