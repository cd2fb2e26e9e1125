// Marking nodes, putting bays and readers on the roads, and advancing a face.
import type { Place } from '../place';
import type { NodeKind, Point } from '../scenario';
import { Chainage } from './chainage';
import { leaving, refused, reversed, type Editable } from './editable';
import { between, cutLine, planDistance, planMeters, roundMeters } from './lines';
import { RoadEditor, withBends } from './road-editor';

/** Months of a boring machine's work. More is a slip of units. */
export const MOST_ADVANCE_METERS = 5000;

export function markNode<Draft extends Editable>(scenario: Draft, id: string, kind: NodeKind): Draft {
  const roads = new RoadEditor(scenario);
  roads.change(id, { kind });
  return roads.result();
}

/** A plain node at that place becomes the bay, and keeps its id. */
export function putBay<Draft extends Editable>(scenario: Draft, place: Place, id?: string): Draft {
  const roads = new RoadEditor(scenario);
  const node = roads.node(roads.nodeAt(place, () => id ?? roads.freeId('Bay ')));
  if ((node.kind ?? 'plain') !== 'plain') throw refused(`The ${node.kind} "${node.id}" is at that place.`);
  if (roads.touching(node.id).length > 2) throw refused(`The junction "${node.id}" is at that place.`);
  roads.change(node.id, { kind: 'bay' });
  return roads.result();
}

export function putReader<Draft extends Editable>(scenario: Draft, place: Place, readerId: string): Draft {
  if (readerId.trim() === '') throw refused('A reader needs an id.');
  const holder = scenario.nodes.find(({ readers }) => readers?.includes(readerId));
  if (holder) throw refused(`The reader "${readerId}" is at "${holder.id}" already.`);
  const roads = new RoadEditor(scenario);
  const id = roads.nodeAt(place, () => (roads.nodes.has(readerId) ? roads.freeId('N') : readerId));
  roads.change(id, { readers: [...(roads.node(id).readers ?? []), readerId] });
  return roads.result();
}

/** The road goes on in its last direction and gradient. A negative distance takes the face back along it. */
export function advanceFace<Draft extends Editable>(scenario: Draft, id: string, meters: number): Draft {
  const roads = new RoadEditor(scenario);
  const { chainageMeters } = roads.node(id);
  const [segment, ...others] = roads.touching(id);
  if (!segment || others.length > 0)
    throw refused(`"${id}" is not the end of one road, so it can't advance.`);
  if (!(Math.abs(meters) <= MOST_ADVANCE_METERS))
    throw refused(`A face advances by at most ${MOST_ADVANCE_METERS} m at a time.`);
  const inward = reversed(leaving(id, segment));
  const lengthMeters = roundMeters(segment.lengthMeters + meters);
  if (lengthMeters <= 0) throw refused(`"${id}" is only ${segment.lengthMeters} m from "${inward.from}".`);

  const line = roads.lineOf(inward);
  const end = line && endAt(line, lengthMeters / segment.lengthMeters);
  roads.change(id, { ...end?.point });
  if (chainageMeters !== undefined)
    roads.change(id, { chainageMeters: new Chainage(scenario).advanced(id, inward.from, meters) });
  const longer = withBends({ ...inward, lengthMeters }, end?.before ?? inward.bends);
  roads.replace([segment], [leaving(segment.from, longer)]);
  return roads.result();
}

function endAt(line: Point[], share: number): { before: Point[]; point: Point } {
  if (share < 1) return cutLine(line, share);
  const tip = line.at(-1)!;
  const last = line.findLast((point) => planDistance(point, tip) > 0);
  const stretch = last && 1 + ((share - 1) * planMeters(line)) / planDistance(last, tip);
  return { before: line.slice(1, -1), point: stretch ? between(last, tip, stretch) : tip };
}
