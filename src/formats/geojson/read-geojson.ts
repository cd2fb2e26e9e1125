import { roundMeters } from '../../model/edits/lines';
import type { GeoReference, Point } from '../../model/scenario';
import { entryAt, tidyName, type Draft, type Fields, type Source } from '../draft';
import { LABEL_REACH_METERS, lineMeters, type Label, type Line } from '../drawing/drawing';
import { Findings, refusal } from '../findings';
import { NODES, SEGMENTS, type Table } from '../tables/columns';
import { textCell } from '../tables/grid';
import { readHeading, type Heading } from '../tables/headings';
import { readCell } from '../tables/values';
import { frameOf } from './frame';
import { shapesOf, type Shape } from './shapes';

/** `known` is the reference that another file gives, or that this one was exported with. */
export function readGeoJson(document: Fields, source: Source, known?: GeoReference): Draft {
  const shapes = shapesOf(document, source);
  if (shapes.length === 0)
    throw refusal('NO_LINES', 'This file has no lines and no points.', source.fileName);
  const positions = shapes.flatMap((shape) => shape.positions);
  const { vertexOf, geoReference } = frameOf(document, positions, source, known);
  const lines: Line[] = [];
  const labels: Label[] = [];
  const readNode = propertyReader(NODES, source.findings);
  const readSegment = propertyReader(SEGMENTS, source.findings);
  for (const shape of shapes) {
    const { kind, place } = shape;
    const vertices = shape.positions.map(vertexOf);
    const fields = kind === 'line' ? readSegment(shape) : readNode(shape);
    if (kind === 'line') lines.push({ vertices, fields, place });
    else if (typeof fields.id === 'string')
      labels.push({
        at: vertices[0],
        fields: { ...fields, id: fields.id },
        place,
        isMarked: true,
        reachMeters: LABEL_REACH_METERS,
      });
  }
  return {
    ...(geoReference && { settings: [entryAt(source.fileName, { geoReference })] }),
    ...(namesItsNodes(lines, labels)
      ? asNetwork(lines, labels)
      : { drawing: { lines, labels: labels.map(tidied), layers: [] } }),
  };
}

function tidied(label: Label): Label {
  return { ...label, fields: { ...label.fields, id: tidyName(label.fields.id) } };
}

/** A file whose lines all name their points, as Adit's own export does, needs no joining. */
function namesItsNodes(lines: Line[], labels: Label[]): boolean {
  const ids = new Set<unknown>(labels.map(({ fields }) => fields.id));
  return lines.length > 0 && lines.every(({ fields }) => ids.has(fields.from) && ids.has(fields.to));
}

function asNetwork(lines: Line[], labels: Label[]): Draft {
  const pointOf = ({ x, y }: Point): Fields => ({ x: roundMeters(x), y: roundMeters(y) });
  return {
    nodes: labels.map(({ at, fields, place }) => entryAt(place, { ...fields, ...pointOf(at) })),
    segments: lines.map(({ vertices, fields, place }) => {
      const bends = vertices.slice(1, -1).map(pointOf);
      return entryAt(place, {
        lengthMeters: roundMeters(lineMeters(vertices)),
        ...fields,
        ...(bends.length > 0 && { bends }),
      });
    }),
  };
}

/** The geometry says where a point is. */
const POSITION_FIELDS = ['x', 'y', 'latitude', 'longitude'];

/** Properties go by the same names as a table's columns. A GIS adds many of its own, which are passed over. */
function propertyReader(table: Table, findings: Findings): (shape: Shape) => Fields {
  const headings = new Map<string, Heading | undefined>();
  const headingOf = (name: string): Heading | undefined => {
    if (!headings.has(name)) headings.set(name, readHeading(table, name));
    return headings.get(name);
  };
  return ({ properties, place }) => {
    const fields: Fields = {};
    const known = Object.entries(properties).flatMap(([name, value]) => {
      const heading = headingOf(name);
      if (!heading || value === null || POSITION_FIELDS.includes(heading.column.field)) return [];
      // A number under "id" is the row count of a GIS, and gives way to a name.
      return { name, value, heading, rank: heading.rank + (typeof value === 'number' ? 100 : 0) };
    });
    for (const { name, value, heading } of known.sort((a, b) => a.rank - b.rank)) {
      const { field, type } = heading.column;
      const isExact = Array.isArray(value) || (type === 'text' && typeof value === 'string' && value !== '');
      const cell = textCell(typeof value === 'string' ? value : JSON.stringify(value));
      if (cell && typeof value === 'number') cell.number = value;
      // "type" means many things in a GIS, so a value that is no kind of node is no fault.
      const context = {
        style: {},
        findings: name === 'type' ? new Findings() : findings,
        place: () => `${place}, property "${name}"`,
      };
      const read = isExact ? value : cell && readCell(cell, heading, context);
      if (read !== undefined) fields[field] ??= read;
    }
    return fields;
  };
}
