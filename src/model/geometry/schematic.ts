// Lays a network out from its connections alone, by sparse stress: springs hold each node at its road distance
// from its neighbours and from a few far-apart landmarks.
import { greatest, index, max } from 'd3-array';
import { forceCollide, forceLink, forceSimulation, type SimulationNodeDatum } from 'd3-force';
import type { Point } from '../scenario';
import type { MapNetwork } from './map-network';

const LANDMARKS = 16;
const MOST_TICKS = 160;
/** A very large network gets fewer ticks, so that laying it out takes seconds and not minutes. */
const MOST_NODE_TICKS = 200_000;
const STRAIGHTNESS = 0.1;
/** Every segment is drawn about this long, so that a short cross passage is as easy to see as a long drive. */
const SEGMENT_LENGTH = 100;

type Body = SimulationNodeDatum & Point & { id: string };
type Hops = Map<string, number>;

export function schematicPoints(network: MapNetwork): Map<string, Point> {
  const points = new Map<string, Point>();
  const portalsFirst = [...network.nodes.filter(({ kind }) => kind === 'portal'), ...network.nodes];
  let top = 0;
  // Parts that no road joins are stacked one below the other.
  for (const { id } of portalsFirst) {
    if (points.has(id)) continue;
    const bodies = layOutPart(network, id);
    const highest = max(bodies, ({ y }) => y) ?? 0;
    for (const body of bodies) points.set(body.id, { x: body.x, y: body.y - highest + top });
    top -= (max(bodies, ({ y }) => highest - y) ?? 0) + 2 * SEGMENT_LENGTH;
  }
  return points;
}

function hopsFrom(network: MapNetwork, start: string): Hops {
  const hops: Hops = new Map([[start, 0]]);
  for (const [id, count] of hops) {
    for (const next of network.around(id).keys()) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}

/** Each landmark is the node farthest from those before it. */
function findLandmarks(network: MapNetwork, start: string): Map<string, Hops> {
  const landmarks = new Map([[start, hopsFrom(network, start)]]);
  const ids = [...landmarks.get(start)!.keys()];
  while (landmarks.size < Math.min(LANDMARKS, ids.length)) {
    const known = [...landmarks.values()];
    const next = greatest(ids, (id) => Math.min(...known.map((hops) => hops.get(id)!)))!;
    landmarks.set(next, hopsFrom(network, next));
  }
  return landmarks;
}

/** Springs only improve a layout nearby, so the start must already be untangled. */
function firstGuess(landmarks: Hops[]): Body[] {
  const ids = [...landmarks[0].keys()];
  const axis = (a: Hops, b: Hops): number[] =>
    ids.map((id) => ((a.get(id)! - b.get(id)!) * SEGMENT_LENGTH) / 2);
  const xs = ids.map((id) => landmarks[0].get(id)! * SEGMENT_LENGTH);
  const candidates = landmarks.flatMap((a, rank) => landmarks.slice(rank).map((b) => axis(a, b)));
  // The second axis is the one that tells apart most of the nodes that the first does not.
  const ys = greatest(candidates, (candidate) => spreadAmongEquals(xs, candidate))!;
  return ids.map((id, rank) => ({ id, x: xs[rank], y: ys[rank] }));
}

function spreadAmongEquals(xs: number[], ys: number[]): number {
  const ranges = new Map<number, [number, number]>();
  xs.forEach((x, rank) => {
    const [low, high] = ranges.get(x) ?? [Infinity, -Infinity];
    ranges.set(x, [Math.min(low, ys[rank]), Math.max(high, ys[rank])]);
  });
  return [...ranges.values()].reduce((total, [low, high]) => total + high - low, 0);
}

function layOutPart(network: MapNetwork, start: string): Body[] {
  const landmarks = findLandmarks(network, start);
  const bodies = firstGuess([...landmarks.values()]);
  const springs = bodies.flatMap(({ id }) => [
    ...[...network.around(id).keys()].map((target) => ({ source: id, target, hops: 1 })),
    ...[...landmarks].map(([target, hops]) => ({ source: id, target, hops: hops.get(id)! })),
  ]);
  const links = forceLink<Body, (typeof springs)[number]>(springs.filter(({ hops }) => hops > 0))
    .id(({ id }) => id)
    .distance(({ hops }) => hops * SEGMENT_LENGTH)
    .strength(({ hops }) => 0.5 / hops);
  const ticks = Math.min(MOST_TICKS, Math.ceil(MOST_NODE_TICKS / network.nodes.length));
  forceSimulation(bodies)
    .alpha(0.4)
    .alphaDecay(1 - 0.02 ** (1 / ticks))
    .force('springs', links)
    .force('straight', straightening(network, bodies))
    .force('room', forceCollide(SEGMENT_LENGTH * 0.35))
    .stop()
    .tick(ticks);
  return bodies;
}

/** Pulls each node where the road simply goes on towards the middle of its two neighbours. */
function straightening(network: MapNetwork, bodies: Body[]): () => void {
  const byId = index(bodies, ({ id }) => id);
  const chains = bodies
    .map((body) => [body, ...[...network.around(body.id).keys()].map((id) => byId.get(id)!)])
    .filter((chain) => chain.length === 3);
  return () => {
    for (const [body, a, b] of chains) {
      body.vx! += ((a.x + b.x) / 2 - body.x) * STRAIGHTNESS;
      body.vy! += ((a.y + b.y) / 2 - body.y) * STRAIGHTNESS;
    }
  };
}
