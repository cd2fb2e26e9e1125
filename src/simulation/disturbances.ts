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

const MOST_NOISE = 10;
const MOST_STRAYS = 20;
const MOST_SKEW_SECONDS = 86_400;
const noiseShape = z.number().min(0).max(MOST_NOISE);
const upTo = (most: number): z.ZodOptional<z.ZodNumber> => z.number().min(0).max(most).optional();

/** With any of these, vehicles have a size and a speed, and dispatch knows only what their devices tell it. */
const REALISM_FIELDS = {
  positionNoiseMeters: upTo(20),
  outlierShare: upTo(0.5),
  falseFixShare: upTo(0.5),
  reportSeconds: z.int().min(1).max(300).optional(),
  readers: z
    .union([z.enum(['all', 'listed']), z.array(idShape)], 'must be "all", "listed" or a list of nodes')
    .optional(),
  coverageHoles: z
    .union(
      [z.boolean(), z.array(record({ from: idShape, to: idShape }))],
      'must be true, false or a list of segments',
    )
    .optional(),
  clockSkewSeconds: upTo(MOST_SKEW_SECONDS),
  instructionDelaySeconds: upTo(60),
  instructionLossShare: upTo(0.9),
  fasterShare: upTo(0.5),
  lengthMeters: upTo(100),
  brakingMeters: upTo(200),
  strayVehicles: z.int().min(0).max(MOST_STRAYS).optional(),
  tappingShare: upTo(1),
  mistakenTapShare: upTo(1),
};

/** docs/simulation.md says what each means. */
export interface Disturbances extends z.output<z.ZodObject<typeof REALISM_FIELDS>> {
  speedNoise: number;
  dwellNoise: number;
  activityNoise?: number;
  events: DisturbanceEvent[];
}

export const NO_DISTURBANCES: Disturbances = { speedNoise: 0, dwellNoise: 0, events: [] };

export function isRealistic(disturbances: Disturbances): boolean {
  return Object.keys(REALISM_FIELDS).some(
    (field) => (disturbances[field as keyof Disturbances] ?? false) !== false,
  );
}

const eventShape = record({
  type: z.enum(['stop', 'close', 'narrow']),
  atSeconds: secondsShape,
  forSeconds: secondsShape,
  vehicle: idShape.optional(),
  from: idShape.optional(),
  to: idShape.optional(),
});

const disturbancesShape = record({
  speedNoise: noiseShape.default(0),
  dwellNoise: noiseShape.default(0),
  activityNoise: noiseShape.optional(),
  ...REALISM_FIELDS,
  events: z.array(eventShape).default([]),
});

/** Throws an InputError with every fault. */
export function parseDisturbances(document: unknown, scenario: Scenario): Disturbances {
  const disturbances = parseShape(disturbancesShape, document);
  const network = new Network(scenario);
  const faults = disturbances.events.flatMap((event, at) =>
    eventFaults(event, scenario, network).map((fault) => ({ ...fault, path: ['events', at, ...fault.path] })),
  );
  faults.push(...realismFaults(disturbances as Disturbances, network));
  if (faults.length > 0) throw new InputError(faults);
  return disturbances as Disturbances;
}

function realismFaults(disturbances: Disturbances, network: Network): Fault[] {
  const { readers, coverageHoles, positionNoiseMeters, outlierShare } = disturbances;
  const faults: Fault[] = [];
  const add = (code: string, message: string, ...path: Fault['path']): void =>
    void faults.push({ code, message, path });
  const ids = network.nodes.map(({ id }) => id);
  if (Array.isArray(readers)) {
    readers.forEach((id, at) => {
      if (!network.hasNode(id))
        add('UNKNOWN_NODE', `There is no node "${id}".${didYouMean(id, ids)}`, 'readers', at);
    });
  }
  if (readers === 'listed' && !network.nodes.some((node) => node.readers?.length))
    add('INVALID_VALUE', 'No node of the scenario has a reader.', 'readers');
  if (Array.isArray(coverageHoles)) {
    coverageHoles.forEach(({ from, to }, at) => {
      if (!network.segmentBetween(from, to))
        add('UNKNOWN_SEGMENT', `No segment joins "${from}" and "${to}".`, 'coverageHoles', at);
    });
  }
  const unmapped = network.nodes.find(({ x, y }) => x === undefined || y === undefined);
  if (unmapped && readers === undefined && (positionNoiseMeters ?? outlierShare) !== undefined) {
    const field = positionNoiseMeters === undefined ? 'outlierShare' : 'positionNoiseMeters';
    add('NO_COORDINATES', `Noise needs an x and a y for every node, and "${unmapped.id}" has none.`, field);
  }
  return faults;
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
