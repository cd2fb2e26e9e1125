// Faults in how the entries of a scenario name themselves and each other.
import type { Fault, Path } from './fault';
import { referencesIn } from './fields/references';
import { LIST_FIELDS } from './fields/scenario';
import { entriesOf, idOf, idsOf, type Sketch } from './sketch';
import { didYouMean, listed } from './words';

const JOB_LISTS = ['trips', 'demands', 'activities'] as const;

// Each suggestion reads every id, so a file with very many wrong ones would take quadratic time.
const MOST_SUGGESTIONS = 50;

export function referenceFaults(sketch: Sketch): Fault[] {
  return [
    ...(['nodes', 'vehicles', ...JOB_LISTS] as const).flatMap((list) => duplicateIds(sketch, list)),
    ...unknownIds(sketch),
    ...segmentFaults(sketch),
    ...nodeFaults(sketch),
  ];
}

function duplicateIds(sketch: Sketch, list: keyof typeof LIST_FIELDS): Fault[] {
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

function unknownIds(sketch: Sketch): Fault[] {
  const jobs = JOB_LISTS.map((list) => idsOf(sketch[list]));
  const known = {
    node: idsOf(sketch.nodes),
    vehicle: idsOf(sketch.vehicles),
    job: new Set(jobs.flatMap((ids) => [...ids])),
  };
  let suggestions = 0;
  const references = referencesIn({ type: 'record', name: 'Scenario', fields: LIST_FIELDS }, sketch);
  return references.flatMap(({ refersTo, id: written, path }) => {
    const id = idOf(written);
    if (id === undefined) return [];
    if (!known[refersTo].has(id)) {
      const advice = suggestions++ < MOST_SUGGESTIONS ? didYouMean(id, [...known[refersTo]]) : '';
      const what = refersTo === 'job' ? 'trip, demand or activity' : refersTo;
      return fault(`UNKNOWN_${refersTo.toUpperCase()}`, `There is no ${what} "${id}".${advice}`, path);
    }
    const lists = refersTo === 'job' ? JOB_LISTS.filter((_, at) => jobs[at].has(id)) : [];
    if (lists.length < 2) return [];
    return fault('AMBIGUOUS_ID', `"${id}" is among the ${listed(lists)}. Rename one of them.`, path);
  });
}

function segmentFaults({ nodes, segments, activities }: Sketch): Fault[] {
  const joined = new Set<string>();
  const keyOf = (from: string, to: string): string => JSON.stringify([from, to].sort());
  const faults = segments.flatMap((segment, at) => {
    const [from, to] = [idOf(segment.from), idOf(segment.to)];
    if (from === undefined || to === undefined) return [];
    if (from === to)
      return fault('LOOP_SEGMENT', `This segment joins "${from}" to itself.`, ['segments', at]);
    if (isNew(joined, keyOf(from, to))) return [];
    const message = `"${from}" and "${to}" are already joined. Put a node on one of the two roads, or make them one segment.`;
    return fault('DUPLICATE_SEGMENT', message, ['segments', at]);
  });
  const known = idsOf(nodes);
  const unjoined = activities.flatMap((activity, at) =>
    entriesOf(activity.closes).flatMap((ends, place) => {
      const [from = '', to = ''] = [idOf(ends.from), idOf(ends.to)];
      if (!known.has(from) || !known.has(to) || joined.has(keyOf(from, to))) return [];
      return fault('UNKNOWN_SEGMENT', `No segment joins "${from}" and "${to}".`, [
        'activities',
        at,
        'closes',
        place,
      ]);
    }),
  );
  return [...faults, ...unjoined];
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
