// What tables may leave out of a network: its plain nodes, and the lengths of its segments.
import { groupBy } from '../model/collections';
import { positionOf, roundMeters } from '../model/edits/lines';
import type { Point } from '../model/scenario';
import { idOf } from '../model/sketch';
import { didYouMean } from '../model/words';
import type { Combination } from './combination';
import type { DraftEntry } from './draft';
import { lineMeters } from './drawing/drawing';
import { quoted, someOf, type Findings } from './findings';

/** A segments table alone makes a network, and a nodes table with no coordinates need list only the special nodes. */
export function addImpliedNodes(all: Combination, findings: Findings): void {
  const listed = all.lists.nodes.flatMap(({ fields }) => idOf(fields.id) ?? []);
  const added = new Map<string, DraftEntry>();
  for (const segment of all.lists.segments) {
    for (const end of ['from', 'to']) {
      const id = idOf(segment.fields[end]);
      if (id !== undefined && !added.has(id) && !all.find('nodes', { id }))
        added.set(id, { fields: { id }, placeOf: () => segment.placeOf([end]) });
    }
  }
  all.addLists({ nodes: [...added.values()] });
  const ids = [...added.keys()];
  if (listed.length > 0 && ids.length > 0) {
    const advice = ids.length === 1 ? didYouMean(ids[0], listed) : '';
    findings.warn(
      'IMPLIED_NODE',
      `These nodes are not in the nodes table, and were added as plain: ${someOf(ids)}.${advice}`,
      added.get(ids[0])?.placeOf([]),
    );
  }
  for (const [first, second] of groupBy(listed.concat(ids), (id) =>
    id.toLowerCase().replace(/\s/g, ''),
  ).values()) {
    if (added.has(second))
      findings.warn(
        'IMPLIED_NODE',
        `${quoted(first)} and ${quoted(second)} are two nodes. If they are one, spell them alike.`,
        added.get(second)?.placeOf([]),
      );
  }
}

/** Where no segment has a length, the nodes' coordinates give them. */
export function measureSegments(all: Combination, findings: Findings): void {
  const { segments } = all.lists;
  if (segments.some(({ fields }) => 'lengthMeters' in fields)) return;
  for (const { fields } of segments) {
    const [start, end] = [fields.from, fields.to].map((id) =>
      positionOf(all.find('nodes', { id })?.fields ?? {}),
    );
    if (start && end)
      fields.lengthMeters = roundMeters(lineMeters([start, ...((fields.bends ?? []) as Point[]), end]));
  }
  if (segments.some(({ fields }) => 'lengthMeters' in fields))
    findings.warn(
      'MEASURED',
      "The segments have no lengths, so these were measured from the nodes' x and y.",
      segments[0].placeOf([]),
    );
}
