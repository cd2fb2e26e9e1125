// Gives each label to the node that it stands by.
import { planDistance } from '../../model/edits/lines';
import { someOf, type Findings } from '../findings';
import { heightBetween, type Label, type Vertex } from './drawing';
import type { Spot, Spots } from './spots';
import type { TrackIndex } from './track-index';

export function placeLabels(labels: Label[], index: TrackIndex, spots: Spots, findings: Findings): void {
  const unused: Label[] = [];
  // Marked points first, as they make the nodes that loose text may not take.
  for (const label of labels.toSorted((a, b) => Number(b.isMarked) - Number(a.isMarked))) {
    const spot = spotFor(label, index, spots);
    const holder = spot?.label;
    const wins = spot && (!holder || (holder.isMarked === label.isMarked && isNearer(label, holder, spot)));
    if (wins) spot.label = label;
    const loser = wins ? holder : label;
    if (loser && loser.fields.id !== spot?.label?.fields.id) unused.push(loser);
  }
  if (unused.length === 0) return;
  const names = someOf(unused.map(({ fields }) => fields.id));
  const message = `These labels name no node, as they are too far from one, or another is nearer: ${names}.`;
  findings.warn('UNUSED_LABEL', message, unused[0].place);
}

function spotFor(label: Label, index: TrackIndex, spots: Spots): Spot | undefined {
  const spot = least(spots.near(label.at, label.reachMeters), ({ at }) => distance(label, at));
  if (!label.isMarked) return spot;
  const contact = least(index.near(label.at, label.reachMeters), ({ point }) => distance(label, point));
  if (!contact) return spot;
  // A point beside a line's end is meant for the end, and should not cut a stub off it.
  if (spot && distance(label, spot.at) <= 2 * distance(label, contact.point) + spots.joinWithinMeters)
    return spot;
  // A line's end may lie at another height than the node that it was joined to.
  const joined = spots
    .near(contact.point, 2 * spots.joinWithinMeters)
    .find((near) => spots.isOn(near, contact, spots.joinWithinMeters));
  if (joined) return joined;
  const added = spots.add(contact.point);
  spots.putOn(added, contact);
  return added;
}

function isNearer(label: Label, other: Label, { at }: Spot): boolean {
  return distance(label, at) < distance(other, at);
}

/** Labels are often put at height 0 whatever the height of their line, so only another height counts. */
function distance({ at }: Label, point: Vertex): number {
  return Math.hypot(planDistance(at, point), at.z ? heightBetween(at, point) : 0);
}

export function least<Item>(items: Item[], measure: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best && measure(best) <= measure(item) ? best : item),
    undefined,
  );
}
