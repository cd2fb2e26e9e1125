// Writes what was learned into the roads and the fleet. A row takes the place of an earlier one for the same case.
import { groupBy } from '../../model/collections';
import { segmentKey } from '../../model/edits/editable';
import { MOST_DWELLS_AT_A_NODE, MOST_SPREAD_PERCENT, TIME_PERCENT } from '../../model/fields/measured';
import { MAX_SECONDS } from '../../model/fields/values';
import { setSpeedOf } from '../../model/problem/measured';
import type { NetworkNode, Scenario, Segment, Vehicle } from '../../model/scenario';
import type { LearnedDwell, LearnedPace, LearnedRoad, Learning } from './learn';

type RoadsAndFleet = Pick<Scenario, 'nodes' | 'segments' | 'vehicles'>;

export function withLearned({ nodes, segments, vehicles }: RoadsAndFleet, learning: Learning): RoadsAndFleet {
  const enough = <Row extends { isEnough: boolean }>(rows: Row[]): Row[] =>
    rows.filter(({ isEnough }) => isEnough);
  const dwells = groupBy(enough(learning.dwells), ({ node }) => node);
  const roads = groupBy(enough(learning.roads), segmentKey);
  const paces = enough(learning.paces);
  return {
    nodes: nodes.map((node) => withDwells(node, dwells.get(node.id) ?? [])),
    segments: segments.map((segment) => withTimes(segment, roads.get(segmentKey(segment)) ?? [])),
    vehicles: vehicles.map((vehicle) => withPaces(vehicle, paces)),
  };
}

/** The new rows first, so that accepting the same again changes nothing. */
function merged<Row>(
  rows: NoInfer<Row>[],
  earlier: Row[] | undefined,
  caseOf: (row: Row) => unknown[],
): Row[] {
  const cases = new Set(rows.map((row) => caseOf(row).join()));
  return [...rows, ...(earlier ?? []).filter((row) => !cases.has(caseOf(row).join()))];
}

function percentOf(share: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, Math.round(1000 * share) / 10));
}

function timePercentOf(ratio: number): number {
  return percentOf(ratio, TIME_PERCENT.least, TIME_PERCENT.most);
}

function evidenceOf({ spread, samples }: { spread: number; samples: number }): {
  spreadPercent: number;
  samples: number;
} {
  return { spreadPercent: percentOf(spread, 0, MOST_SPREAD_PERCENT), samples };
}

function withPaces(vehicle: Vehicle, paces: LearnedPace[]): Vehicle {
  const rows = paces
    .filter(
      ({ kind, loaded, setSpeedKph }) => kind === vehicle.kind && setSpeedKph === setSpeedOf(vehicle, loaded),
    )
    .map((pace) => ({
      loaded: pace.loaded,
      setSpeedKph: pace.setSpeedKph,
      timePercent: timePercentOf(pace.measuredSeconds / pace.setSeconds),
      ...evidenceOf(pace),
    }));
  if (rows.length === 0) return vehicle;
  return { ...vehicle, measuredPaces: merged(rows, vehicle.measuredPaces, ({ loaded }) => [loaded]) };
}

function withTimes(segment: Segment, roads: LearnedRoad[]): Segment {
  const rows = roads.map((road) => ({
    kind: road.kind,
    loaded: road.loaded,
    backward: road.from !== segment.from,
    timePercent: timePercentOf(road.ratioToPace),
    ...evidenceOf(road),
  }));
  if (rows.length === 0) return segment;
  const measuredTimes = merged(rows, segment.measuredTimes, ({ kind, loaded, backward }) => [
    kind,
    loaded,
    backward,
  ]);
  return { ...segment, measuredTimes };
}

function withDwells(node: NetworkNode, dwells: LearnedDwell[]): NetworkNode {
  const rows = dwells.map((dwell) => ({
    kind: dwell.kind,
    setSeconds: dwell.setSeconds,
    seconds: Math.min(MAX_SECONDS, Math.max(1, Math.round(dwell.measuredSeconds))),
    ...evidenceOf(dwell),
  }));
  if (rows.length === 0) return node;
  const all = merged(rows, node.measuredDwells, ({ kind, setSeconds }) => [kind, setSeconds]);
  return { ...node, measuredDwells: all.slice(0, MOST_DWELLS_AT_A_NODE) };
}
