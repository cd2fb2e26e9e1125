// A layout in the VDMA's Layout Interchange Format. Its lengths are metres, and its speeds metres a second.
import { roundMeters } from '../../model/edits/lines';
import { z } from 'zod';
import type { Point } from '../../model/scenario';
import { isRecord, parseShape } from '../../model/shape';
import { entryAt, type Draft, type Source } from '../draft';
import { splineVertices } from '../drawing/curves';
import { lineMeters, type Vertex } from '../drawing/drawing';
import { quoted } from '../findings';
import type { JsonFile } from '../json';
import { checkLimit } from '../limits';
import { extent } from '../svg/axis';
import { convert } from '../tables/units';
import { segmentsOf, type DirectedPath } from './paths';

// Tools write numbers in quotes and ids without, and null for what they leave out.
const number = z.preprocess(
  (value) =>
    typeof value === 'string' && /\d/.test(value) && Number.isFinite(Number(value)) ? Number(value) : value,
  z.number(),
);
const id = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string());
const list = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> =>
  z.preprocess((value) => value ?? [], z.array(item));

const trajectoryShape = z.object({
  degree: number.nullish(),
  knotVector: list(number),
  controlPoints: list(z.object({ x: number, y: number, weight: number.nullish() })),
});
const edgeShape = z.object({
  edgeId: id,
  startNodeId: id,
  endNodeId: id,
  vehicleTypeEdgeProperties: list(
    z.object({ maxSpeed: number.nullish(), trajectory: trajectoryShape.nullish() }),
  ),
});
const lifShape = z.object({
  metaInformation: z.object({ projectIdentification: z.string().nullish() }).nullish(),
  layouts: z.array(
    z.object({
      nodes: list(z.object({ nodeId: id, nodePosition: z.object({ x: number, y: number }) })),
      edges: list(edgeShape),
      stations: list(z.object({ interactionNodeIds: list(id) })),
    }),
  ),
});

export function isLif(document: unknown): boolean {
  return isRecord(document) && 'layouts' in document;
}

/** The layouts of a file share one origin, and an edge may lead from one to another, so they make one network. */
export function readLif(file: JsonFile, source: Source): Draft {
  const { fileName, findings } = source;
  const { metaInformation, layouts } = file.read((document) => parseShape(lifShape, document));
  const nodes = layouts.flatMap((layout) => layout.nodes);
  const edges = layouts.flatMap((layout) => layout.edges);
  checkLimit('entities', nodes.length + edges.length, fileName);
  const positions = new Map(nodes.map(({ nodeId, nodePosition }) => [nodeId, nodePosition]));
  const sites = new Set(
    layouts.flatMap(({ stations }) => stations.flatMap((station) => station.interactionNodeIds)),
  );
  findings.tookUnit(fileName, 'metres', 'Lengths were read as metres, as LIF has them.');
  return {
    title: metaInformation?.projectIdentification ?? undefined,
    nodes: nodes.map(({ nodeId, nodePosition }) =>
      entryAt(`${fileName}, node ${quoted(nodeId)}`, {
        id: nodeId,
        kind: sites.has(nodeId) ? 'site' : 'plain',
        ...nodePosition,
      }),
    ),
    segments: segmentsOf(
      edges.flatMap((edge) => pathOf(edge, positions, source) ?? []),
      findings,
    ),
  };
}

function pathOf(
  edge: z.output<typeof edgeShape>,
  positions: Map<string, Point>,
  { fileName, findings }: Source,
): DirectedPath | undefined {
  const { startNodeId: from, endNodeId: to, vehicleTypeEdgeProperties: types } = edge;
  const place = `${fileName}, edge ${quoted(edge.edgeId)}`;
  const [start, end] = [positions.get(from), positions.get(to)];
  if (!start || !end) {
    findings.fault('UNKNOWN_NODE', `There is no node ${quoted(start ? to : from)}.`, place);
    return undefined;
  }
  const trajectory = types.find((type) => type.trajectory)?.trajectory;
  const curve = trajectory && curveOf(trajectory, place);
  if (trajectory && !curve)
    findings.warn(
      'IGNORED',
      "The trajectory's knots do not fit its points, so the edge was taken as straight.",
      place,
    );
  const speeds = types.flatMap(({ maxSpeed }) => (maxSpeed ? convert(maxSpeed, 3.6) : []));
  return {
    from,
    to,
    lengthMeters: lineMeters(curve ?? [start, end]),
    speedLimitKph: speeds.length > 0 ? extent(speeds)[0] : undefined,
    bends: curve?.slice(1, -1).map(({ x, y }) => ({ x: roundMeters(x), y: roundMeters(y) })),
    place,
  };
}

function curveOf(
  { degree, knotVector: knots, controlPoints }: z.output<typeof trajectoryShape>,
  place: string,
): Vertex[] | undefined {
  return splineVertices(
    {
      // Tools differ in the default, but the number of knots tells.
      degree: degree ?? knots.length - controlPoints.length - 1,
      knots,
      controlPoints: controlPoints.map(({ x, y, weight }) => ({ x, y, weight: weight ?? 1 })),
    },
    place,
  );
}
