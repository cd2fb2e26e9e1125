// Where vehicles are in nobody's way.
import { groupBy } from '../model/collections';
import type { Scenario } from '../model/scenario';

/** The portals. A plain node where several vehicles start their day is no place in a road, so it is one too. */
export function yardsOf({ nodes, trips }: Scenario): Set<string> {
  const starts = [...groupBy(trips, ({ vehicle }) => vehicle).values()].map(([first]) => first.from);
  const crowds = groupBy(starts, (node) => node);
  const isCrowded = (id: string): boolean => (crowds.get(id)?.length ?? 0) > 1;
  return new Set(
    nodes
      .filter(({ id, kind }) => kind === 'portal' || (kind === 'plain' && isCrowded(id)))
      .map(({ id }) => id),
  );
}
