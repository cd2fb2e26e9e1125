import { indexById } from '../model/collections';
import type { Network } from '../model/network';
import type { Place } from '../model/place';
import { compile, type Problem } from '../model/problem/problem';
import type { GeoReference, NetworkNode, Scenario, Vehicle } from '../model/scenario';
import { didYouMean } from '../model/words';
import type { MeasuredPoint } from './fix';
import { RoadMap } from './road-map';
import { reversed } from './ways';

/** Each takes a pass over all nodes, and a batch may hold thousands of wrong ids. */
const MAX_ADVICE = 200;

/** A network and its fleet, indexed for placing fixes. */
export class Atlas {
  readonly problem: Problem;
  readonly network: Network;
  readonly map: RoadMap;
  readonly vehicles: Map<string, Vehicle>;
  readonly nodesByReader: Map<string, string>;
  readonly geoReference?: GeoReference;
  private readonly advice = new Map<string, string>();

  constructor(content: Pick<Scenario, 'nodes' | 'segments' | 'vehicles' | 'rules' | 'geoReference'>) {
    const { nodes, segments, vehicles, rules } = content;
    this.problem = compile({ nodes, segments, vehicles, rules });
    this.network = this.problem.network;
    this.map = new RoadMap(this.network);
    this.vehicles = indexById(content.vehicles);
    this.nodesByReader = new Map(
      content.nodes.flatMap(({ id, readers = [] }) => readers.map((reader) => [reader, id])),
    );
    this.geoReference = content.geoReference;
  }

  /** Nothing for a place that is not on the map. */
  pointAt(place: Place): MeasuredPoint | undefined {
    if ('node' in place) {
      const { x, y, z } = this.network.hasNode(place.node)
        ? this.network.node(place.node)
        : ({} as NetworkNode);
      return x === undefined || y === undefined ? undefined : { x, y, z };
    }
    const segment = this.network.segmentBetween(place.from, place.to);
    if (!segment) return undefined;
    return this.map.pointOn(
      segment,
      (place.from === segment.from ? place : reversed(place, segment)).offsetMeters,
    );
  }

  /** A sentence that names the node that an unknown id was probably meant to be, or nothing. */
  adviceOn(unknownNode: string): string {
    if (!this.advice.has(unknownNode) && this.advice.size < MAX_ADVICE)
      this.advice.set(
        unknownNode,
        didYouMean(
          unknownNode,
          this.network.nodes.map(({ id }) => id),
        ),
      );
    return this.advice.get(unknownNode) ?? '';
  }

  /** A vehicle that has left the fleet still has a past. It is taken to have driven at a usual speed. */
  vehicle(id: string): Vehicle {
    return this.vehicles.get(id) ?? { id, kind: 'muck', speedKph: 20, loadedSpeedKph: 20 };
  }
}
