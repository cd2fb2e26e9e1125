// Faults that make a trip or a demand impossible to drive.
import { append, successive } from './collections';
import { drivingSeconds } from './driving';
import type { Fault, Path } from './fault';
import { MAX_SECONDS } from './fields/values';
import { TRIP_FIELDS } from './fields/work';
import { entriesOf, idOf, idsOf, type Entry, type Sketch } from './sketch';
import { likelyMeant } from './words';

/** A node that is unknown has a fault of its own, and counts as reachable here. */
type Reaches = (from: string | undefined, to: string | undefined) => boolean;

export function workFaults(sketch: Sketch): Fault[] {
  const reaches = reachability(sketch);
  return [
    ...sketch.trips.flatMap((trip, at) => tripFaults(trip, ['trips', at], reaches)),
    ...demandFaults(sketch, reaches),
    ...crawlFaults(sketch),
  ];
}

function reachability({ nodes, segments }: Sketch): Reaches {
  const known = idsOf(nodes);
  const exits = new Map<string, string[]>();
  for (const segment of segments) {
    const [from, to] = [idOf(segment.from), idOf(segment.to)];
    if (from === undefined || to === undefined) continue;
    append(exits, from, to);
    if (segment.oneWay !== true) append(exits, to, from);
  }
  const reachedFrom = new Map<string, Set<string>>();
  return (from, to) => {
    if (from === undefined || to === undefined || !known.has(from) || !known.has(to)) return true;
    let reached = reachedFrom.get(from);
    if (!reached) {
      reachedFrom.set(from, (reached = new Set([from])));
      for (const node of reached) for (const next of exits.get(node) ?? []) reached.add(next);
    }
    return reached.has(to);
  };
}

function tripFaults(trip: Entry, path: Path, reaches: Reaches): Fault[] {
  const given = (names: string[]): string[] => names.filter((name) => trip[name] != null);
  const [ofSite, ofStops] = [given(['site', 'dwellSeconds', 'loadedLeg']), given(['stops', 'startsLoaded'])];
  if (ofSite.length > 0 && ofStops.length > 0) {
    const message = `"${ofSite[0]}" is for a trip with one site, and "${ofStops[0]}" for one with a list of stops. Give one or the other.`;
    return [{ code: 'INVALID_VALUE', message, path: [...path, ofSite[0]] }];
  }
  if (trip.site != null) return siteFaults(trip, path, reaches);
  const goesSomewhere = trip.to != null && trip.to !== trip.from;
  if (trip.stops != null || (ofSite.length === 0 && goesSomewhere)) return stopFaults(trip, path, reaches);
  // A misspelt "site" is reported as an unknown field.
  if (Object.keys(trip).some((name) => !(name in TRIP_FIELDS) && likelyMeant(name, ['site', 'stops'])))
    return [];
  return [{ code: 'MISSING_FIELD', message: '"site" is missing.', path: [...path, 'site'] }];
}

function stopFaults(trip: Entry, path: Path, reaches: Reaches): Fault[] {
  const stops = entriesOf(trip.stops);
  const nodes = [trip.from, ...stops.map(({ node }) => node), trip.to ?? trip.from].map(idOf);
  return successive(nodes).flatMap(([from, to], at): Fault[] => {
    const isStop = at < stops.length;
    const fault = (code: string, message: string): Fault[] => [
      { code, message, path: isStop ? [...path, 'stops', at, 'node'] : [...path, 'to'] },
    ];
    if (!reaches(from, to)) return fault('UNREACHABLE', `No road leads from "${from}" to "${to}".`);
    if (to === undefined || from !== to) return [];
    if (isStop) return fault('INVALID_VALUE', `The stop "${to}" is where the vehicle is already.`);
    return fault(
      'INVALID_VALUE',
      at === 0
        ? `A trip with no stops must end somewhere other than its start, "${to}".`
        : `The last stop, "${to}", is also where the trip ends. Leave the stop out, and give its time as the turnaround.`,
    );
  });
}

function siteFaults(trip: Entry, path: Path, reaches: Reaches): Fault[] {
  const [from, site] = [idOf(trip.from), idOf(trip.site)];
  const to = idOf(trip.to) ?? from;
  const fault = (code: string, message: string): Fault[] => [{ code, message, path: [...path, 'site'] }];
  if (site !== undefined && (site === from || site === to)) {
    return fault('INVALID_VALUE', `The site "${site}" is also where the trip starts or ends.`);
  }
  if (!reaches(from, site))
    return fault('UNREACHABLE', `No road leads from "${from}" to the site "${site}".`);
  if (!reaches(site, to))
    return fault('UNREACHABLE', `No road leads from the site "${site}" back to "${to}".`);
  return [];
}

function demandFaults({ nodes, vehicles, demands }: Sketch, reaches: Reaches): Fault[] {
  const portals = nodes.filter((node) => node.kind === 'portal');
  const onlyPortal = portals.length === 1 ? idOf(portals[0].id) : undefined;
  return demands.flatMap((demand, at): Fault[] => {
    const [kind, site] = [idOf(demand.kind) ?? 'muck', idOf(demand.site)];
    const fault = (code: string, message: string): Fault[] => [{ code, message, path: ['demands', at] }];
    if (demand.quantity === 0) return [];
    const to = idOf(demand.to);
    if (to !== undefined && to === site)
      return fault('INVALID_VALUE', `The site "${site}" is also where its trips end.`);
    const named = Array.isArray(demand.vehicles) ? new Set(demand.vehicles.map(idOf)) : undefined;
    const which = named ? 'that it names' : `of kind "${kind}"`;
    const carriers = vehicles.filter(
      (vehicle) =>
        (named?.has(idOf(vehicle.id)) ?? (vehicle.kind ?? 'muck') === kind) && vehicle.capacity != null,
    );
    if (carriers.length === 0)
      return fault('NO_VEHICLE', `No vehicle ${which} has a capacity to carry this.`);
    const homes = carriers.flatMap((vehicle) => idOf(vehicle.home) ?? onlyPortal ?? []);
    if (homes.length === 0) {
      const whose = named ? 'its' : `the "${kind}"`;
      return fault(
        'NO_VEHICLE',
        `Give ${whose} vehicles a home, as the network has ${portals.length} portals.`,
      );
    }
    if (homes.some((home) => home !== site && reaches(home, site) && reaches(site, to ?? home))) return [];
    const onward = to === undefined ? 'back' : `on to "${to}"`;
    return fault('UNREACHABLE', `No vehicle ${which} can drive from its home to "${site}" and ${onward}.`);
  });
}

/** A slip of units can make a drive take longer than times can be counted. */
function crawlFaults({ segments, vehicles }: Sketch): Fault[] {
  const isPositive = (value: unknown): value is number => typeof value === 'number' && value > 0;
  const rows = vehicles.flatMap((vehicle) => [vehicle, ...entriesOf(vehicle.speedsByGradient)]);
  const speeds = rows.flatMap((row) => [row.speedKph, row.loadedSpeedKph]).filter(isPositive);
  const slowestKph = speeds.reduce((slowest, speed) => Math.min(slowest, speed), Infinity);
  return segments.flatMap(({ lengthMeters, speedLimitKph }, at): Fault[] => {
    const speedKph = Math.min(slowestKph, isPositive(speedLimitKph) ? speedLimitKph : Infinity);
    if (!isPositive(lengthMeters) || drivingSeconds({ lengthMeters }, speedKph, 1) <= MAX_SECONDS) return [];
    const message = `Driving ${lengthMeters} m at ${speedKph} km/h takes more than a year. Check the units.`;
    return [{ code: 'INVALID_VALUE', message, path: ['segments', at] }];
  });
}
