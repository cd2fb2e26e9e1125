// Learns a network's driving times and dwells from its latest shifts, and makes them a new version of it.
import { setImmediate as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { withLearned } from '../../analysis/learning/accept';
import { learn, type Learning } from '../../analysis/learning/learn';
import type { PastShift } from '../../analysis/learning/passes';
import { samplesOf } from '../../analysis/learning/samples';
import { InputError } from '../../model/fault';
import { compile } from '../../model/problem/problem';
import { parseShape, record } from '../../model/shape';
import { counted } from '../../model/words';
import { latestShifts } from '../../store/learning/latest-shifts';
import { renamesSince } from '../../store/network-versions';
import { loadNetwork } from '../../store/networks';
import type { Database } from '../../store/store';
import type { Core } from '../core';
import { readShiftRecord } from '../reports/shift-record';
import type { Checker } from '../scenarios/check-aside';
import type { EditOutcome } from '../scenarios/edit';
import { updateNetwork } from '../scenarios/networks';

export const USUAL_SHIFTS = 20;
export const MOST_SHIFTS = 100;
/** No older shift is read once there are so many samples. */
const ENOUGH_SAMPLES = 100_000;

export interface LearningSource {
  networkId: string;
  lastShifts?: number | null;
  /** Rehearsals and a simulated week too. */
  withSimulated?: boolean | null;
}

export interface NetworkLearning extends Learning {
  shiftCount: number;
  /** Whether accepting it would change the network. */
  isNew: boolean;
}

const sourceShape = record({ lastShifts: z.int().min(1).max(MOST_SHIFTS).default(USUAL_SHIFTS) });

async function pastShiftsOf(
  database: Database,
  { networkId, ...source }: LearningSource,
): Promise<PastShift[]> {
  const { lastShifts } = parseShape(sourceShape, { lastShifts: source.lastShifts });
  const shifts: PastShift[] = [];
  let sampleCount = 0;
  for (const { shift, networkVersion } of await latestShifts(
    database,
    networkId,
    lastShifts,
    source.withSimulated ?? false,
  )) {
    const samples = samplesOf(await readShiftRecord(database, shift));
    shifts.push({ ...samples, renamesByEdit: await renamesSince(database, networkId, networkVersion) });
    sampleCount += samples.drives.length + samples.dwells.length;
    if (sampleCount >= ENOUGH_SAMPLES) break;
    await pause();
  }
  return shifts;
}

export async function learnNetwork({ store }: Core, source: LearningSource): Promise<NetworkLearning> {
  const network = await loadNetwork(store, source.networkId);
  const shifts = await pastShiftsOf(store, source);
  const learning = learn(compile(network), shifts);
  const { nodes, segments, vehicles } = network;
  const isNew = !isDeepStrictEqual(withLearned(network, learning), { nodes, segments, vehicles });
  return { ...learning, shiftCount: shifts.length, isNew };
}

/** Accepting the same again makes no new version. */
export async function acceptLearning(
  deps: Core & Checker,
  source: LearningSource,
  author: string,
): Promise<EditOutcome> {
  const { networkId } = source;
  const learning = await learnNetwork(deps, source);
  if (![...learning.paces, ...learning.dwells].some(({ isEnough }) => isEnough)) {
    const message = `There is nothing to accept: no road or stop has enough samples in ${counted(learning.shiftCount, 'shift')}.`;
    throw InputError.of('INVALID_VALUE', message, ['networkId']);
  }
  const note = `Times learned from ${counted(learning.shiftCount, 'shift')}`;
  return updateNetwork(deps, { networkId, author, note }, (current) => withLearned(current, learning));
}
