import { reversed } from '../../model/edits/editable';
import { positionOf, roundMeters } from '../../model/edits/lines';
import type { GeoReference, Point } from '../../model/scenario';
import { counted } from '../../model/words';
import { entryAt, tidyName, type Draft, type Fields, type Source } from '../draft';
import { LABEL_REACH_METERS, lineMeters, type Label, type Line } from '../drawing/drawing';
import { tellUnit } from '../drawing/size';
import { addGradients, hasHeights } from '../drawing/slopes';
import { refusal, type Findings } from '../findings';
import { NODES, SEGMENTS } from '../tables/columns';
import { frameOf } from './frame';
import { levelOf, PropertyReader } from './properties';
import { shapesOf } from './shapes';

/** `known` is the reference that another file gives, or that this one was exported with. */
export function readGeoJson(document: Fields, source: Source, known?: GeoReference): Draft {
  const { fileName, findings } = source;
  const shapes = shapesOf(document, source);
  if (shapes.length === 0) throw refusal('NO_LINES', 'This file has no lines and no points.', fileName);
  const positions = shapes.flatMap((shape) => shape.positions);
  const { lineOf, geoReference, unit } = frameOf(document, positions, source, known);
  const lines: Line[] = [];
  const labels: Label[] = [];
  const unnamed: string[] = [];
  const readers = {
    point: new PropertyReader(NODES, findings),
    line: new PropertyReader(SEGMENTS, findings),
  };
  for (const shape of shapes) {
    const { kind, place } = shape;
    const { fields, isAgainst } = readers[kind].read(shape);
    const vertices = lineOf(isAgainst ? shape.positions.toReversed() : shape.positions);
    if (kind === 'line')
      lines.push({ vertices, fields: isAgainst ? turned(fields) : fields, place, level: levelOf(shape) });
    else if (typeof fields.id !== 'string') unnamed.push(place);
    else
      labels.push({
        at: vertices[0],
        fields: { ...fields, id: fields.id },
        place,
        isMarked: true,
        reachMeters: LABEL_REACH_METERS,
      });
  }
  for (const reader of Object.values(readers)) reader.tellUnread(fileName);
  if (unnamed.length > 0)
    findings.warn(
      'IGNORED',
      `A point is read only if it has a name, which leaves out ${counted(unnamed.length, 'point')}.`,
      unnamed[0],
    );
  tellUnit(unit, lines, source);
  // Adit's own export has said all: a segment to which it gives no gradient has none.
  const isOwn = shapes.every(({ kind, properties }) => kind === 'point' || 'lengthMeters' in properties);
  return {
    ...(geoReference && { settings: [entryAt(fileName, { geoReference })] }),
    ...(namesItsNodes(lines, labels)
      ? asNetwork(lines, labels, isOwn, findings)
      : { drawing: { lines, labels: labels.map(tidied), layers: [] } }),
  };
}

function turned(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(reversed(fields)).filter(([, value]) => value !== undefined));
}

function tidied(label: Label): Label {
  return { ...label, fields: { ...label.fields, id: tidyName(label.fields.id) } };
}

/** A file whose lines all name their points, as Adit's own export does, needs no joining. */
function namesItsNodes(lines: Line[], labels: Label[]): boolean {
  const ids = new Set<unknown>(labels.map(({ fields }) => fields.id));
  return lines.length > 0 && lines.every(({ fields }) => ids.has(fields.from) && ids.has(fields.to));
}

function asNetwork(lines: Line[], labels: Label[], isOwn: boolean, findings: Findings): Draft {
  const keepsHeights = isOwn || hasHeights(lines);
  const pointOf = ({ x, y, z }: Point): Point => positionOf({ x, y, z: keepsHeights ? z : undefined })!;
  const segments = lines.map(({ vertices, fields, place }) => {
    const bends = vertices.slice(1, -1).map(pointOf);
    const entry = entryAt(place, {
      lengthMeters: roundMeters(lineMeters(vertices)),
      ...fields,
      ...(bends.length > 0 && { bends }),
    });
    return { entry, line: vertices };
  });
  if (!isOwn) addGradients(segments, findings);
  return {
    nodes: labels.map(({ at, fields, place }) => entryAt(place, { ...pointOf(at), ...fields })),
    segments: segments.map(({ entry }) => entry),
  };
}
