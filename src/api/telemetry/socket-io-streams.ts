// What a socket.io client can follow.
import { idShape, parseShape, record } from '../../model/shape';
import { requireRole, requireScope, type Caller } from '../../services/access/caller';
import type { Dependencies } from '../../services/dependencies';
import { mapItems } from '../../services/map-items';
import { nowSecondsOf } from '../../services/shifts/clock';
import { revisedSchedule } from '../../services/shifts/revised';
import { watchInstructions } from '../../services/shifts/instructions';
import { watchShift } from '../../services/shifts/watches';
import { watchPositions } from '../../services/telemetry/position-history';
import { networkOf } from './access';
import { instructionUpdateOf } from './instruction-update';

export interface Followed {
  /** Tells it from the socket's other streams. */
  name: string;
  /** The messages, by the event that they are emitted as. */
  events: Record<string, AsyncIterableIterator<object>>;
}

type Follow = (deps: Dependencies, caller: Caller, input: unknown) => Promise<Followed>;

/** Followers of one list get one message, which is then encoded once. */
const positionMessages = new WeakMap<object, object>();

const followPositions: Follow = async (deps, caller, input) => {
  requireRole(caller, ['viewer'], 'followPositions');
  const { networkId } = parseShape(record({ networkId: idShape }), input);
  const messages = mapItems(await watchPositions(deps, networkId), (positions) => {
    const message = positionMessages.get(positions) ?? { networkId, positions };
    positionMessages.set(positions, message);
    return message;
  });
  return { name: `positions ${networkId}`, events: { positionsUpdated: messages } };
};

const followInstructions: Follow = async (deps, caller, input) => {
  requireRole(caller, ['viewer', 'device'], 'followInstructions');
  const asked = parseShape(record({ networkId: idShape.optional(), vehicleId: idShape.optional() }), input);
  const scope = {
    networkId: networkOf(caller, asked.networkId),
    vehicleId: asked.vehicleId ?? caller.vehicleId,
  };
  requireScope(caller, scope);
  const instruction = mapItems(await watchInstructions(deps, scope), instructionUpdateOf);
  const status = await deps.shiftStates.statuses.watch(scope.networkId);
  return { name: `instructions ${JSON.stringify(scope)}`, events: { instruction, status } };
};

const followShift: Follow = async (deps, caller, input) => {
  requireRole(caller, ['viewer'], 'followShift');
  const { shiftId } = parseShape(record({ shiftId: idShape }), input);
  let sentRevision: number | undefined;
  const messages = mapItems(await watchShift(deps, shiftId), async (shift) => {
    const { id, networkId, status, revision, startsAt, situation } = shift;
    const { expectedEndSeconds, allStopped, vehicles } = situation;
    // The schedule is large, and changes far less often than the rest.
    const schedule =
      revision === sentRevision ? undefined : { trips: (await revisedSchedule(deps.store, shift)).trips };
    sentRevision = revision;
    return {
      id,
      networkId,
      status,
      revision,
      startsAt,
      nowSeconds: nowSecondsOf(shift),
      expectedEndSeconds,
      allStopped,
      vehicles,
      schedule,
    };
  });
  return { name: `shift ${shiftId}`, events: { shiftUpdated: messages } };
};

export const FOLLOW_EVENTS = new Map(Object.entries({ followPositions, followInstructions, followShift }));
