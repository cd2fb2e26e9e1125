// Turns a vehicle's track into the movements that the model judges. Their times are seconds since 1970.
import type { Vehicle } from '../model/scenario';
import type { Movement, Visit } from '../model/schedule';
import type { Atlas } from './atlas';
import { driveTimesMs, setOffMs } from './drive-times';
import type { TrackPoint } from './fix';
import { TURNING_METERS } from './match-point';
import type { Transition } from './steps';
import { isOnNetwork, segmentOf, type LikelyWay } from './ways';

/** The longest that noise is taken to hold a vehicle on a road that it never took. */
export const STRAY_MS = 10_000;

export interface VehicleTrack {
  vehicle: Pick<Vehicle, 'id'>;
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
  wayIn?: LikelyWay;
  wasSeenComing: boolean;
}

export function seenMovementsOf(atlas: Atlas, { vehicle, steps, last }: VehicleTrack): SeenMovement[] {
  const { network } = atlas;
  const stays = steps.map(({ before, after, way }, at): Stay => {
    return {
      first: after,
      last: steps[at + 1]?.before ?? last,
      wayIn: way,
      wasSeenComing: before !== undefined,
    };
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
    const leftMs = leavingMs(atlas, vehicle.id, stay, next);

    if ('node' in place && network.node(place.node).kind === 'portal' && leftMs > atMs) {
      // In the yard it occupies nothing.
      open.visits.push(passing(place.node, atMs));
      open = Object.assign(begin(false), {
        measured: stay.last.measured,
        visits: [passing(place.node, leftMs)],
      });
    } else if ('node' in place) {
      open.visits.push({ node: place.node, arrive: atMs / 1000, depart: leftMs / 1000 });
    }

    if (next?.wayIn) return void open.visits.push(...passedBetween(stay, leftMs, next, next.wayIn));
    if ('to' in place && !isStray(stay, next)) {
      const clearMs = Math.min(earliestExitMs(atlas, vehicle.id, stay.last), next?.first.atMs ?? Infinity);
      open.visits.push(passing(place.to, clearMs));
      open.endsUnseen = true;
    }
    open = undefined;
  });
  return movements;
}

function passing(node: string, atMs: number): Visit {
  return { node, arrive: Math.round(atMs) / 1000, depart: Math.round(atMs) / 1000 };
}

function passedBetween(stay: Stay, leftMs: number, next: Stay, { nodes, meters }: LikelyWay): Visit[] {
  const between = nodes.slice('node' in stay.last.place ? 1 : 0, 'node' in next.first.place ? -1 : undefined);
  const msPerMeter = meters && (next.first.atMs - leftMs) / meters;
  return between.map((passed) => passing(passed.node, leftMs + passed.meters * msPerMeter));
}

function leavingMs(atlas: Atlas, vehicleId: string, stay: Stay, next?: Stay): number {
  if (!next?.wayIn) return stay.last.atMs;
  const drive = { atlas, vehicleId, start: stay.last.place, end: next.first.place, way: next.wayIn };
  return setOffMs(drive, stay, next.first.atMs);
}

/** Noise can put a vehicle just inside a segment for a moment, or into the wrong arm of a narrow fork. */
function isStray({ first, last }: Stay, next?: Stay): boolean {
  const isShallow = 'to' in last.place && last.place.offsetMeters < 2 * TURNING_METERS;
  return !!next && last.measured && isShallow && last.atMs - first.atMs < STRAY_MS;
}

/** It can't have left its segment sooner, even at its top speed. */
function earliestExitMs(atlas: Atlas, vehicleId: string, { place, atMs }: TrackPoint): number {
  if ('node' in place) return atMs;
  const meters = Math.max(0, (segmentOf(atlas.network, place)?.lengthMeters ?? 0) - place.offsetMeters);
  const way = { nodes: [{ node: place.to, meters }], meters };
  return atMs + Math.min(...driveTimesMs({ atlas, vehicleId, start: place, end: { node: place.to }, way }));
}
