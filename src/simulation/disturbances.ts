// What goes wrong in a simulated shift.
import { z } from 'zod';
import { InputError, type Fault } from '../model/fault';
import { Network } from '../model/network';
import type { Scenario, SegmentEnds } from '../model/scenario';
import { idShape, parseShape, record, secondsShape } from '../model/shape';
import { didYouMean } from '../model/words';

export type DisturbanceEvent = { atSeconds: number; forSeconds: number } & (
  { type: 'stop'; vehicle: string } | ({ type: 'close' | 'narrow' } & SegmentEnds)
);

export interface Disturbances {
  /** Each drive takes longer by a share drawn evenly from 0 to this. */
  speedNoise: number;
  /** And so does each dwell. */
  dwellNoise: number;
  events: DisturbanceEvent[];
}

export const NO_DISTURBANCES: Disturbances = { speedNoise: 0, dwellNoise: 0, events: [] };

const MOST_NOISE = 10;
const noiseShape = z.number().min(0).max(MOST_NOISE).default(0);

const eventShape = record({
  type: z.enum(['stop', 'close', 'narrow']),
  atSeconds: secondsShape,
  forSeconds: secondsShape,
  vehicle: idShape.optional(),
  from: idShape.optional(),
  to: idShape.optional(),
});

const disturbancesShape = record({
  speedNoise: noiseShape,
  dwellNoise: noiseShape,
  events: z.array(eventShape).default([]),
});

/** Throws an InputError with every fault. */
export function parseDisturbances(document: unknown, scenario: Scenario): Disturbances {
  const disturbances = parseShape(disturbancesShape, document);
  const network = new Network(scenario);
  const faults = disturbances.events.flatMap((event, at) =>
    eventFaults(event, scenario, network).map((fault) => ({ ...fault, path: ['events', at, ...fault.path] })),
  );
  if (faults.length > 0) throw new InputError(faults);
  return disturbances as Disturbances;
}

function eventFaults(event: z.output<typeof eventShape>, scenario: Scenario, network: Network): Fault[] {
  const { type, from = '', to = '' } = event;
  const faults = (['vehicle', 'from', 'to'] as const).flatMap((field): Fault[] => {
    const fault = (code: string, message: string): Fault[] => [{ code, message, path: [field] }];
    const id = event[field];
    const isNeeded = (field === 'vehicle') === (type === 'stop');
    if (id === undefined)
      return isNeeded ? fault('MISSING_FIELD', `A "${type}" event needs "${field}".`) : [];
    if (!isNeeded) return fault('UNKNOWN_FIELD', `A "${type}" event has no "${field}".`);
    const [noun, things] = field === 'vehicle' ? ['vehicle', scenario.vehicles] : ['node', scenario.nodes];
    const known = things.map((thing) => thing.id);
    if (known.includes(id)) return [];
    return fault(`UNKNOWN_${noun.toUpperCase()}`, `There is no ${noun} "${id}".${didYouMean(id, known)}`);
  });
  if (faults.length > 0 || type === 'stop' || network.segmentBetween(from, to)) return faults;
  return [{ code: 'UNKNOWN_SEGMENT', message: `No segment joins "${from}" and "${to}".`, path: [] }];
}
