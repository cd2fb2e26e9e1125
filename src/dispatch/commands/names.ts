// What a command names, or an error that says what was probably meant.
import { InputError, type Path } from '../../model/fault';
import type { Segment, SegmentEnds } from '../../model/scenario';
import { didYouMean } from '../../model/words';
import type { FleetVehicle } from '../fleet';
import type { Shift } from '../shift';

export function unknown(what: string, id: string, known: readonly string[], path: Path): InputError {
  const message = `The shift has no ${what} "${id}".${didYouMean(id, known)}`;
  return InputError.of(`UNKNOWN_${what.toUpperCase()}`, message, path);
}

export function vehicleNamed(shift: Shift, id: string, path: Path = ['vehicleId']): FleetVehicle {
  const vehicle = shift.vehicles.get(id);
  if (!vehicle) throw unknown('vehicle', id, [...shift.vehicles.keys()], path);
  return vehicle;
}

export function nodeNamed({ network }: Shift, id: string, path: Path): string {
  if (network.hasNode(id)) return id;
  const known = network.nodes.map((node) => node.id);
  throw InputError.of('UNKNOWN_NODE', `There is no node "${id}".${didYouMean(id, known)}`, path);
}

export function segmentNamed(shift: Shift, { from, to }: SegmentEnds, path: Path = []): Segment {
  const segment = shift.network.segmentBetween(
    nodeNamed(shift, from, [...path, 'from']),
    nodeNamed(shift, to, [...path, 'to']),
  );
  if (!segment)
    throw InputError.of('UNKNOWN_SEGMENT', `No segment joins "${from}" and "${to}".`, [...path, 'to']);
  return segment;
}
