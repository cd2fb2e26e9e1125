// What an option changes of the site. It is plain data, and the changed scenario is made from it where it is needed.
import { successive } from '../model/collections';
import { Chainage, formatChainage, usesChainage } from '../model/edits/chainage';
import { lengthOf } from '../model/edits/distances';
import { RoadEditor } from '../model/edits/road-editor';
import { setAlong } from '../model/edits/roads';
import type { SegmentPlace } from '../model/place';
import type { Demand, NetworkNode, Scenario, Segment, Trip, VehicleKind } from '../model/scenario';
import { startsLoaded, stopsOf } from '../model/stops';
import { counted, listed } from '../model/words';
import { resizeFleet } from './fleet';

export const BASE_LABEL = 'As it is';

const NEW_BAY: Omit<NetworkNode, 'id'> = { kind: 'bay', wide: false, bottleneck: false };

/** What a search chooses among. */
export type RoadWork = { type: 'bay'; place: SegmentPlace } | { type: 'widen'; nodes: string[] };

export type Variation =
  | { type: 'none' }
  | { type: 'fleet'; kind: VehicleKind; size: number }
  | { type: 'works'; works: RoadWork[] }
  | { type: 'lanes'; from: string; to: string; lanes: 1 | 2 }
  | { type: 'speedLimit'; kph: number; from?: string; to?: string }
  | { type: 'loading'; percent: number; face?: string }
  | { type: 'copy'; index: number; label: string };

export interface Scenarios {
  /** As it is. */
  scenario: Scenario;
  /** Edited copies of it. */
  copies: Scenario[];
}

/** After a change of the fleet, the listed trips have yet to be given out. */
export function changedScenario({ scenario, copies }: Scenarios, change: Variation): Scenario {
  switch (change.type) {
    case 'none':
      return scenario;
    case 'fleet':
      return resizeFleet(scenario, change.kind, change.size).scenario;
    case 'works':
      return withWorks(scenario, change.works);
    case 'lanes':
      return setAlong(scenario, { node: change.from }, { node: change.to }, { lanes: change.lanes });
    case 'speedLimit':
      return withSpeedLimit(scenario, change);
    case 'loading':
      return withLoading(scenario, change);
    case 'copy':
      return copies[change.index];
  }
}

export function labelOf(scenario: Scenario, change: Variation): string {
  switch (change.type) {
    case 'none':
      return BASE_LABEL;
    case 'fleet':
      return counted(change.size, `${change.kind} vehicle`);
    case 'works':
      return change.works.map((work) => describeWork(scenario, work)).join('; ');
    case 'lanes':
      return `${change.lanes === 1 ? 'One lane' : 'Two lanes'} from ${change.from} to ${change.to}`;
    case 'speedLimit':
      return `Limit of ${change.kph} km/h ${change.from === undefined ? 'on all roads' : `from ${change.from} to ${change.to}`}`;
    case 'loading':
      return `Loading${change.face === undefined ? '' : ` at ${change.face}`} in ${change.percent}% of the time`;
    case 'copy':
      return change.label;
  }
}

function describeWork(scenario: Scenario, work: RoadWork): string {
  if (work.type === 'widen') {
    const meters = lengthOf(new RoadEditor(scenario).along(work.nodes));
    return `Two lanes from ${work.nodes[0]} to ${work.nodes.at(-1)} (${Math.round(meters)} m)`;
  }
  const { from, to, offsetMeters } = work.place;
  const chainage = usesChainage(scenario) ? new Chainage(scenario).at(work.place) : undefined;
  const at = chainage === undefined ? '' : ` (${formatChainage(chainage)})`;
  return `Bay between ${listed([from, to])}, ${offsetMeters} m from ${from}${at}`;
}

/** Each work is placed on the roads as they are, so all are made in one edit. */
function withWorks(scenario: Scenario, works: readonly RoadWork[]): Scenario {
  const roads = new RoadEditor(scenario);
  for (const work of works) {
    if (work.type === 'bay')
      roads.change(
        roads.nodeAt(work.place, () => roads.freeId('New bay ')),
        NEW_BAY,
      );
    else
      for (const [from, to] of successive(work.nodes)) {
        const segment = roads.segment({ from, to });
        roads.replace([segment], [{ ...segment, lanes: 2 }]);
      }
  }
  return roads.result();
}

function withSpeedLimit(scenario: Scenario, { kph, from, to }: Variation & { type: 'speedLimit' }): Scenario {
  const limit: Partial<Segment> = { speedLimitKph: kph };
  if (from !== undefined && to !== undefined) return setAlong(scenario, { node: from }, { node: to }, limit);
  return { ...scenario, segments: scenario.segments.map((segment) => ({ ...segment, ...limit })) };
}

/** For each stop, whether the vehicle comes empty and leaves loaded. */
function loadingStops(work: Trip | Demand): { node: string; dwellSeconds: number; loads: boolean }[] {
  return stopsOf(work).map(({ node, dwellSeconds, leavesLoaded }, at, stops) => ({
    node,
    dwellSeconds,
    loads: leavesLoaded && !(at === 0 ? startsLoaded(work) : stops[at - 1].leavesLoaded),
  }));
}

export function loadingPlaces({ trips, demands }: Scenario): Set<string> {
  const stops = [...trips, ...demands].flatMap(loadingStops);
  return new Set(
    stops.filter(({ loads, dwellSeconds }) => loads && dwellSeconds > 0).map(({ node }) => node),
  );
}

function withLoading(scenario: Scenario, { percent, face }: Variation & { type: 'loading' }): Scenario {
  const scaled = (seconds: number): number => Math.round((seconds * percent) / 100);
  const changedDwells = new Set<string>();
  const dwellsOf = (work: Trip | Demand): number[] =>
    loadingStops(work).map(({ node, dwellSeconds, loads }) => {
      if (!loads || (face ?? node) !== node) return dwellSeconds;
      changedDwells.add(JSON.stringify([node, dwellSeconds]));
      return scaled(dwellSeconds);
    });
  const trips = scenario.trips.map((trip): Trip => {
    const dwells = dwellsOf(trip);
    return trip.stops
      ? { ...trip, stops: trip.stops.map((stop, at) => ({ ...stop, dwellSeconds: dwells[at] })) }
      : { ...trip, dwellSeconds: dwells[0] };
  });
  const demands = scenario.demands.map((demand) => ({ ...demand, dwellSeconds: dwellsOf(demand)[0] }));
  // A measured dwell counts only beside the set one that it was measured against.
  const nodes = scenario.nodes.map((node) => {
    const measuredDwells = node.measuredDwells?.map((row) =>
      changedDwells.has(JSON.stringify([node.id, row.setSeconds]))
        ? { ...row, setSeconds: scaled(row.setSeconds), seconds: scaled(row.seconds) }
        : row,
    );
    return measuredDwells ? { ...node, measuredDwells } : node;
  });
  return { ...scenario, nodes, trips, demands };
}
