// Brings a site's network up to a new drawing. The drawing says where roads run, how long and how steep they are. The
// site keeps its ids, and all that was set on it.
import { Chainage } from '../../model/edits/chainage';
import { isMereBend, mergeWay, waysThrough } from '../../model/edits/chains';
import { isSameLine, SAME_PLACE_METERS } from '../../model/edits/changes';
import { lengthOf } from '../../model/edits/distances';
import {
  leaving,
  segmentKey,
  settingsOf,
  type Editable,
  type EditableNode,
  type EditableSegment,
} from '../../model/edits/editable';
import { feetOn, planDistance, positionOf } from '../../model/edits/lines';
import { RoadEditor, withCloses } from '../../model/edits/road-editor';
import type { Point, SegmentEnds } from '../../model/scenario';
import { heightBetween } from '../drawing/drawing';
import { gradientAlong, isDrivable } from '../drawing/slopes';
import { NodeMatches } from './match-nodes';

export interface UpdateOptions {
  /** The drawing's ids that are no names. */
  numbered: ReadonlySet<string>;
  /** Keep the roads that the drawing lacks. */
  keepMissing?: boolean;
}

export interface Update<Site> {
  site: Site;
  /** From the drawing's ids to the site's. */
  ids: Map<string, string>;
  /** The site's segments that the drawing lacks. */
  missing: EditableSegment[];
  /** What the drawing states otherwise than the site, whose value was kept. */
  overruled: { id: string; field: string }[];
}

export function updateNetwork<Site extends Editable>(
  site: Site,
  drawn: Editable,
  { numbered, keepMissing }: UpdateOptions,
): Update<Site> {
  const [old, drawing] = [new RoadEditor(site), new RoadEditor(drawn)];
  const matches = new NodeMatches(old, drawing, numbered);
  const ways = waysOfSegments(old, drawing, matches);
  const ids = newIds(old, drawing, matches);
  const overruled: Update<Site>['overruled'] = [];
  const compare = (id: string, kept: object, stated: object): void => {
    for (const [field, value] of Object.entries(stated))
      if (
        field in kept &&
        value !== 'plain' &&
        JSON.stringify(value) !== JSON.stringify(kept[field as keyof object])
      )
        overruled.push({ id, field });
  };

  const missing = site.segments.filter((segment) => !ways.has(segment));
  const isKept = (id: string): boolean => keepMissing === true || old.touching(id).length === 0;
  const keptNodes = site.nodes.flatMap((node) => {
    const drawnId = matches.drawnIds.get(node.id);
    if (drawnId === undefined) return isKept(node.id) ? node : [];
    const stated = Object.fromEntries(
      Object.entries(drawing.node(drawnId)).filter(([name]) => !['id', 'x', 'y', 'z'].includes(name)),
    );
    compare(node.id, node, stated);
    return { ...stated, ...node, ...newPosition(node, drawing.node(drawnId)) };
  });
  const newNodes = [...drawing.nodes.values()]
    .filter(({ id }) => !matches.siteIds.has(id))
    .map((node) => ({ ...node, id: ids.get(node.id)! }));
  const next = new RoadEditor<Editable>({ nodes: [...keptNodes, ...newNodes], segments: [] });

  const renamed = (segment: EditableSegment): EditableSegment => ({
    ...segment,
    from: ids.get(segment.from)!,
    to: ids.get(segment.to)!,
  });
  const successors = new Map<string, EditableSegment[]>();
  const traced = new Set<string>();
  for (const segment of site.segments) {
    const way = ways.get(segment);
    const parts = drawing.along(way ?? []).map((part, at) => {
      traced.add(segmentKey(part));
      const aligned = renamed(leaving(way![at], part));
      compare(`${segment.from} – ${segment.to}`, segment, settingsOf(part));
      return updatedSegment(segment, aligned, {
        was: old.lineOf(segment),
        is: next.lineOf(aligned),
        drawn: drawing.lineOf(leaving(way![at], part)),
      });
    });
    const isJoinedAnew =
      [segment.from, segment.to].every((id) => matches.drawnIds.has(id)) &&
      drawing.joining(matches.drawnIds.get(segment.from)!, matches.drawnIds.get(segment.to)!);
    successors.set(segmentKey(segment), way || !keepMissing || isJoinedAnew ? parts : [segment]);
    if (way) advanceChainage(site, next, segment, parts);
  }
  const segments = [
    ...[...successors.values()].flat(),
    ...drawing.segments.filter((part) => !traced.has(segmentKey(part))).map(renamed),
  ];
  const partsOf = (ends: SegmentEnds): SegmentEnds[] =>
    successors
      .get(segmentKey(ends))
      ?.map((part) => (segmentKey(part) === segmentKey(ends) ? ends : part)) ?? [ends];
  const activities = site.activities && withCloses(site.activities, partsOf);
  return {
    site: { ...site, nodes: [...next.nodes.values()], segments, ...(activities && { activities }) },
    ids,
    missing,
    overruled,
  };
}

/** A face's weekly advance is often drawn as one more line. Such joints, and those of a merged chain, get no node. */
function waysOfSegments(
  old: RoadEditor,
  drawing: RoadEditor,
  matches: NodeMatches,
): Map<EditableSegment, string[]> {
  const traced = matches.trace(old.segments.map(({ from, to }) => [from, to]));
  const inner = new Set([...traced.values()].flatMap((way) => way.slice(1, -1)));
  const isJoint = (id: string): boolean =>
    matches.unnamed.has(id) &&
    !matches.siteIds.has(id) &&
    (inner.has(id) || matches.putIn.has(id)) &&
    isMereBend(drawing, id);
  for (const way of waysThrough(drawing, isJoint)) mergeWay(drawing, way);
  return new Map(
    [...traced].map(([[from, to], way]) => [
      old.segment({ from, to }),
      way.filter((id) => drawing.nodes.has(id)),
    ]),
  );
}

/** A new node with no name is numbered on from the site's highest, so that it takes no id of one that is gone. */
function newIds(
  old: RoadEditor,
  drawing: RoadEditor,
  { siteIds, unnamed }: NodeMatches,
): Map<string, string> {
  const names = [...old.nodes.keys(), ...[...drawing.nodes.keys()].filter((id) => !unnamed.has(id))];
  let number = names.reduce((most, id) => Math.max(most, Number(/^N(\d{1,9})$/.exec(id)?.[1] ?? 0)), 0);
  const isFree = (id: string): boolean => !unnamed.has(id) || !(/^[N#]\d+/.test(id) || old.nodes.has(id));
  return new Map(
    [...drawing.nodes.keys()].map((id) => [id, siteIds.get(id) ?? (isFree(id) ? id : `N${++number}`)]),
  );
}

function newPosition(node: EditableNode, drawn: EditableNode): Partial<Point> {
  const [was, is] = [positionOf(node), positionOf(drawn)];
  if (!was || !is) return is ?? {};
  const isSameHeight = is.z === undefined || Math.abs(is.z - (was.z ?? Infinity)) <= SAME_PLACE_METERS;
  return planDistance(was, is) <= SAME_PLACE_METERS && isSameHeight ? {} : is;
}

/** One whose line is as it was keeps a length or a gradient that was set by hand. */
function updatedSegment(
  segment: EditableSegment,
  part: EditableSegment,
  lines: Record<'was' | 'is' | 'drawn', Point[] | undefined>,
): EditableSegment {
  const { from, to, lengthMeters } = part;
  const hasSameHeights = [0, -1].every((end) => lines.was?.at(end)?.z === lines.is?.at(end)?.z);
  if (
    segment.from === from &&
    segment.to === to &&
    segment.lengthMeters &&
    hasSameHeights &&
    isSameLine(lines.was, lines.is)
  )
    return segment;
  // A part of a drawn line has the mean of the whole, so its own heights come first.
  const measured = gradientAlong(lines.drawn ?? []);
  const gradientPercent =
    measured !== undefined && isDrivable(measured)
      ? measured
      : (part.gradientPercent ?? segment.gradientPercent);
  const bends = lines.drawn ? bendsOf(lines.drawn) : (part.bends ?? []);
  return {
    from,
    to,
    lengthMeters,
    ...settingsOf(segment),
    ...(gradientPercent ? { gradientPercent } : {}),
    ...(bends.length > 0 && { bends }),
  };
}

/** Without the points at which it runs straight on, such as where its face was last week. */
function bendsOf(line: Point[]): Point[] {
  const kept = [line[0]];
  for (let at = 1; at < line.length - 1; at++) {
    const [{ point, gapMeters }] = feetOn([kept.at(-1)!, line[at + 1]], line[at]);
    if (Math.max(gapMeters, heightBetween(point, line[at])) > 0.002) kept.push(line[at]);
  }
  return kept.slice(1);
}

/** A face that has its own chainage takes it along. */
function advanceChainage(
  site: Editable,
  next: RoadEditor,
  segment: EditableSegment,
  parts: EditableSegment[],
): void {
  const meters = lengthOf(parts) - segment.lengthMeters;
  for (const [end, behind] of [
    [segment.from, segment.to],
    [segment.to, segment.from],
  ]) {
    if (next.node(end).chainageMeters === undefined || !(Math.abs(meters) > SAME_PLACE_METERS)) continue;
    const was = positionOf(site.nodes.find(({ id }) => id === end)!);
    if (was && planDistance(was, positionOf(next.node(end)) ?? was) > SAME_PLACE_METERS)
      next.change(end, { chainageMeters: new Chainage(site).advanced(end, behind, meters) });
  }
}
