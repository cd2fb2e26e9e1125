// The entities of a drawing, with each block unpacked where it is inserted.
import { planDistance } from '../../model/edits/lines';
import { heightBetween, type Vertex } from '../drawing/drawing';
import { refusal } from '../findings';
import { checkLimit } from '../limits';
import { extent } from '../svg/axis';
import { isLabel } from './dxf-labels';
import { isLine, lineOf, pointOf, toWorld, type Entity } from './geometry';
import type { DxfBlock, DxfRecord, DxfSections } from './records';

/** A smaller block is a symbol, whose strokes are no roads. One that carries a name may be larger. */
const LARGEST_SYMBOL_METERS = { unnamed: 10, named: 50 };

/** `scale` is the metres in one of the drawing's units. */
export function entitiesOf({ entities, blocks }: DxfSections, scale: number, fileName: string): Entity[] {
  const sizes = new Map<DxfBlock, number>();
  let [count, vertexCount] = [0, 0];

  const unpack = (records: DxfRecord[], around: Omit<Entity, 'record'>, open: DxfBlock[]): Entity[] =>
    records.flatMap((record) => {
      checkLimit('entities', ++count, fileName);
      // What a block has on layer 0 goes on the layer where it is inserted.
      const own = record.text(8) ?? '0';
      const entity: Entity = { ...around, record, layer: own === '0' ? around.layer : own };
      if (record.type !== 'INSERT') return entity;
      const block = blocks.get(record.text(2)?.toLowerCase() ?? '');
      if (!block || block.entities.length === 0) return { ...entity, unread: 'missing' };
      if (open.includes(block)) throw refusal('INVALID_DXF', 'This block holds itself.', record.place);
      checkLimit('nesting', open.length, record.place);
      const times = Math.max(Math.abs(record.number(41, 1)), Math.abs(record.number(42, 1)));
      const meters = sizeOf(block, open) * times * entity.scale;
      if (meters <= LARGEST_SYMBOL_METERS[isLabel(record) ? 'named' : 'unnamed'])
        return meters === 0 && !isLabel(record)
          ? [entity, ...copies(entity, block, times, open)]
          : { ...entity, unread: 'symbol' };
      return [...(isLabel(record) ? [entity] : []), ...copies(entity, block, times, open)];
    });

  const copies = (insert: Entity, block: DxfBlock, times: number, open: DxfBlock[]): Entity[] => {
    const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.record.number(code, 1)));
    checkLimit('entities', count + columns * rows, fileName);
    const scale = insert.scale * times || insert.scale;
    return Array.from({ length: columns * rows }).flatMap((_, at) => {
      const placed = placing(insert, block, scale, [at % columns, Math.floor(at / columns)]);
      return unpack(block.entities, { layer: insert.layer, scale, placed }, [...open, block]);
    });
  };

  /** Across its lines, in its own units. */
  const sizeOf = (block: DxfBlock, open: DxfBlock[]): number => {
    if (!sizes.has(block)) {
      const inside = unpack(block.entities, { layer: '0', scale, placed: (line) => line }, [...open, block]);
      const points = inside
        .filter((entity) => isLine(entity) || entity.record.type === 'CIRCLE')
        .flatMap((entity) => {
          const line = lineOf(entity);
          checkLimit('vertices', (vertexCount += line.length), fileName);
          return line;
        });
      const spans = (['x', 'y'] as const).map((axis) => extent(points.map((point) => point[axis])));
      sizes.set(block, points.length > 0 ? Math.max(...spans.map(([low, high]) => high - low)) / scale : 0);
    }
    return sizes.get(block)!;
  };

  return unpack(
    entities.filter((record) => record.number(67) === 0),
    { layer: '0', scale, placed: (line) => line },
    [],
  );
}

/** From a block's coordinates, read at `scale`, to those of the drawing. `cell` is the column and row in an array. */
function placing(insert: Entity, block: DxfBlock, scale: number, cell: number[]): Entity['placed'] {
  const { record } = insert;
  const [base, origin] = [pointOf(block.head, 10, scale), pointOf(record, 10, insert.scale)];
  const [timesX, timesY, timesZ] = [41, 42, 43].map(
    (code) => (record.number(code, 1) * insert.scale) / scale,
  );
  const angle = (record.number(50) * Math.PI) / 180;
  const moved = ({ x, y, z = 0 }: Vertex): Vertex => {
    const along = (x - base.x) * timesX + cell[0] * record.number(44) * insert.scale;
    const across = (y - base.y) * timesY + cell[1] * record.number(45) * insert.scale;
    return {
      x: origin.x + along * Math.cos(angle) - across * Math.sin(angle),
      y: origin.y + along * Math.sin(angle) + across * Math.cos(angle),
      z: origin.z! + (z - base.z!) * timesZ,
    };
  };
  const chord = (line: Vertex[], at: number): number =>
    Math.hypot(planDistance(line[at - 1], line[at]), heightBetween(line[at - 1], line[at]));
  return (line) => {
    const points = line.map(moved);
    // A curve is stretched as its chord is.
    line.forEach(({ arcMeters }, at) => {
      if (at > 0 && arcMeters)
        points[at].arcMeters = (arcMeters * chord(points, at)) / chord(line, at) || undefined;
    });
    return insert.placed(toWorld(record, points));
  };
}
