// Faults in how the entries of a scenario name themselves and each other.
import type { Fault, Path } from './fault';
import { idOf, idsOf, type ListName, type Sketch } from './sketch';
import { didYouMean } from './words';

const NODE_FIELDS: [ListName, string[]][] = [
  ['segments', ['from', 'to']],
  ['vehicles', ['home']],
  ['trips', ['from', 'site', 'to']],
  ['demands', ['site']],
];

// Each suggestion reads every id, so a file with very many wrong ones would take quadratic time.
const MOST_SUGGESTIONS = 50;

export function referenceFaults(sketch: Sketch): Fault[] {
  return [
    ...(['nodes', 'vehicles', 'trips', 'demands'] as const).flatMap((list) => duplicateIds(sketch, list)),
    ...NODE_FIELDS.flatMap(([list, fields]) => unknownIds(sketch, list, fields, 'node')),
    ...unknownIds(sketch, 'trips', ['vehicle'], 'vehicle'),
    ...segmentFaults(sketch),
    ...nodeFaults(sketch),
  ];
}

function duplicateIds(sketch: Sketch, list: ListName): Fault[] {
  const seen = new Set<string>();
  return sketch[list].flatMap((entry, at) => {
    const id = idOf(entry.id);
    if (id === undefined || isNew(seen, id)) return [];
    return fault('DUPLICATE_ID', `The id "${id}" is already used by another of the ${list}.`, [
      list,
      at,
      'id',
    ]);
  });
}

function unknownIds(sketch: Sketch, list: ListName, fields: string[], what: 'node' | 'vehicle'): Fault[] {
  const known = idsOf(sketch[`${what}s`]);
  let suggestions = 0;
  return sketch[list].flatMap((entry, at) =>
    fields.flatMap((field) => {
      const id = idOf(entry[field]);
      if (id === undefined || known.has(id)) return [];
      const advice = suggestions++ < MOST_SUGGESTIONS ? didYouMean(id, [...known]) : '';
      return fault(`UNKNOWN_${what.toUpperCase()}`, `There is no ${what} "${id}".${advice}`, [
        list,
        at,
        field,
      ]);
    }),
  );
}

function segmentFaults({ segments }: Sketch): Fault[] {
  const joined = new Set<string>();
  return segments.flatMap((segment, at) => {
    const [from, to] = [idOf(segment.from), idOf(segment.to)];
    if (from === undefined || to === undefined) return [];
    if (from === to)
      return fault('LOOP_SEGMENT', `This segment joins "${from}" to itself.`, ['segments', at]);
    if (isNew(joined, JSON.stringify([from, to].sort()))) return [];
    const message = `"${from}" and "${to}" are already joined. Put a node on one of the two roads, or make them one segment.`;
    return fault('DUPLICATE_SEGMENT', message, ['segments', at]);
  });
}

function nodeFaults({ nodes }: Sketch): Fault[] {
  const readers = new Set<string>();
  return nodes.flatMap((node, at) => {
    const own = Array.isArray(node.readers) ? node.readers.flatMap((reader) => idOf(reader) ?? []) : [];
    const faults = own
      .filter((reader) => !isNew(readers, reader))
      .map((reader) =>
        fault('DUPLICATE_ID', `The reader "${reader}" is listed twice.`, ['nodes', at, 'readers']),
      );
    if ((node.x == null) !== (node.y == null)) {
      const missing = node.x == null ? 'x' : 'y';
      faults.push(
        fault('MISSING_FIELD', `"${missing}" is missing: give both x and y, or neither.`, [
          'nodes',
          at,
          missing,
        ]),
      );
    }
    return faults;
  });
}

function isNew(seen: Set<string>, key: string): boolean {
  return !seen.has(key) && Boolean(seen.add(key));
}

function fault(code: string, message: string, path: Path): Fault {
  return { code, message, path };
}
