// Finds the nodes and the roads of a network that lie near a point, on its level.
import RBush, { type BBox } from 'rbush';
import { planDistance, positionOf } from '../../model/edits/lines';
import type { RoadEditor } from '../../model/edits/road-editor';
import { ON_ROAD_METERS } from '../../model/edits/trace';
import type { SegmentPlace } from '../../model/place';
import type { Point } from '../../model/scenario';
import { boxAround } from '../drawing/drawing';
import { isSameLevel } from '../drawing/spots';
import { Track } from '../drawing/track';
import { TrackIndex } from '../drawing/track-index';

/** It knows the network as it was when the finder was made. */
export class RoadFinder {
  private readonly nodes: RBush<BBox & { id: string; at: Point }>;
  private readonly roads = new Map<Track, SegmentPlace>();
  private readonly index: TrackIndex;

  constructor(network: RoadEditor) {
    const placed = [...network.nodes.values()].flatMap((node) => {
      const at = positionOf(node);
      return at ? { ...boxAround(at, 0), id: node.id, at } : [];
    });
    this.nodes = new RBush<(typeof placed)[number]>().load(placed);
    for (const segment of network.segments) {
      const line = network.lineOf(segment);
      // A segment's length is shared out over its line in plan, as a split does it.
      const vertices = line?.map((point, at) => ({
        ...point,
        arcMeters: planDistance(line[at - 1] ?? point, point),
      }));
      if (vertices)
        this.roads.set(new Track({ vertices, fields: {}, place: '' }), {
          from: segment.from,
          to: segment.to,
          offsetMeters: segment.lengthMeters,
        });
    }
    this.index = new TrackIndex([...this.roads.keys()]);
  }

  nodesNear(point: Point, reachMeters: number): { id: string; gapMeters: number }[] {
    return this.nodes
      .search(boxAround(point, reachMeters))
      .filter(({ at }) => planDistance(point, at) <= reachMeters && isSameLevel(point, at))
      .map(({ id, at }) => ({ id, gapMeters: planDistance(point, at) }));
  }

  placeAt(point: Point): SegmentPlace | undefined {
    const contact = this.index.near(point, ON_ROAD_METERS).find((near) => isSameLevel(point, near.point));
    if (!contact) return undefined;
    const end = this.roads.get(contact.track)!;
    return {
      ...end,
      offsetMeters: end.offsetMeters * (contact.alongMeters / contact.track.lengthMeters || 0),
    };
  }
}
