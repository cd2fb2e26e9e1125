// A curve that is drawn in many short pieces. The driving time of each is rounded up, so the curve seems slow.
import { drivingSeconds } from '../driving';
import { otherEnd } from '../network';
import { lengthOf } from './distances';
import {
  leaving,
  namesInUse,
  reversed,
  settingsOf,
  type Editable,
  type EditableNode,
  type EditableSegment,
} from './editable';
import { roundMeters } from './lines';
import { RoadEditor } from './road-editor';

const SHORT_METERS = 20;
const FEWEST_PIECES = 4;
const ALIKE_GRADIENT_PERCENT = 2;
/** Less is not worth a word. */
const LEAST_LOSS = { seconds: 3, share: 0.1 };
const USUAL_SPEED_KPH = 30;

export interface Chain {
  /** In order, with both ends. */
  nodes: string[];
  lengthMeters: number;
  message: string;
}

type WithFleet = Editable & { vehicles?: { speedKph?: number }[]; rules?: { timeStepSeconds?: number } };

/** Only those whose merging would lose nothing but the ids of plain nodes. */
export function shortChains(scenario: WithFleet): Chain[] {
  const roads = new RoadEditor(scenario);
  const inUse = namesInUse(scenario);
  const isInner = (id: string): boolean =>
    !inUse.has(id) &&
    isMereBend(roads, id) &&
    roads.touching(id).every(({ lengthMeters }) => lengthMeters < SHORT_METERS);
  const speedKph =
    scenario.vehicles?.reduce((most, vehicle) => Math.max(most, vehicle.speedKph ?? 0), 0) || USUAL_SPEED_KPH;
  const secondsOn = (segment: EditableSegment): number =>
    drivingSeconds(segment, speedKph, scenario.rules?.timeStepSeconds ?? 1);
  return waysThrough(roads, isInner)
    .filter((nodes) => nodes.length > FEWEST_PIECES)
    .flatMap((nodes) => {
      const pieces = roads.along(nodes);
      const lengthMeters = roundMeters(lengthOf(pieces));
      const [apart, whole] = [
        pieces.reduce((sum, piece) => sum + secondsOn(piece), 0),
        secondsOn({ ...pieces[0], lengthMeters }),
      ];
      const message = `The ${Math.round(lengthMeters)} m from "${nodes[0]}" to "${nodes.at(-1)}" are ${pieces.length} short pieces. The time for each is rounded up, so at ${speedKph} km/h they take ${apart} s, and one segment with bends ${whole} s.`;
      return apart - whole >= Math.max(LEAST_LOSS.seconds, LEAST_LOSS.share * whole)
        ? { nodes, lengthMeters, message }
        : [];
    });
}

/** Each way becomes one segment with bends. */
export function mergeChains<Draft extends Editable>(
  scenario: Draft,
  ways: readonly (readonly string[])[],
): Draft {
  const roads = new RoadEditor(scenario);
  for (const way of ways) mergeWay(roads, way);
  return roads.result();
}

export function mergeWay(roads: RoadEditor, way: readonly string[]): void {
  // Only one segment may join two nodes, so a loop or a second road keeps a node or two.
  let end = way.length - 1;
  while (end > 1 && (way[end] === way[0] || roads.joining(way[0], way[end]))) end--;
  if (end > 1) roads.merge(way.slice(0, end + 1));
}

/** The longest ways whose inner nodes are all of a sort. Each such node must touch two segments. */
export function waysThrough(roads: RoadEditor, isInner: (id: string) => boolean): string[][] {
  const seen = new Set<string>();
  const follow = (start: string, first: EditableSegment): string[] => {
    const way = [otherEnd(first, start)];
    for (let segment = first, node = way[0]; !seen.has(node) && isInner(node); way.push(node)) {
      seen.add(node);
      const arrivedBy = segment;
      segment = roads.touching(node).find((other) => other !== arrivedBy)!;
      node = otherEnd(segment, node);
    }
    return way;
  };
  const ways: string[][] = [];
  for (const id of roads.nodes.keys()) {
    if (seen.has(id) || !isInner(id)) continue;
    seen.add(id);
    const [back, on] = roads.touching(id);
    const behind = follow(id, back).reverse();
    ways.push(behind[0] === id ? [...behind, id] : [...behind, id, ...follow(id, on)]);
  }
  return ways;
}

/** A plain node with nothing set, at which the road goes on as it came. */
export function isMereBend(roads: RoadEditor, id: string): boolean {
  const touching = roads.touching(id);
  if (touching.length !== 2 || !isBare(roads.node(id))) return false;
  const [before, after] = [reversed(leaving(id, touching[0])), leaving(id, touching[1])];
  const described = (segment: EditableSegment): string =>
    JSON.stringify(
      Object.entries({ lanes: 2, ...settingsOf(segment) })
        .filter(([, value]) => value)
        .sort(),
    );
  return (
    described(before) === described(after) &&
    // A capacity counts for each segment, so it can't be shared out.
    before.capacity === undefined &&
    (!before.oneWay || (touching[0].to === id) !== (touching[1].to === id)) &&
    Math.abs((before.gradientPercent ?? 0) - (after.gradientPercent ?? 0)) <= ALIKE_GRADIENT_PERCENT
  );
}

function isBare(node: EditableNode): boolean {
  return Object.entries(node).every(
    ([name, value]) =>
      ['id', 'x', 'y', 'z'].includes(name) || value === 'plain' || value === false || value === undefined,
  );
}
