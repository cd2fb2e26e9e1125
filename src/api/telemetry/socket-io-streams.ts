// What a socket.io client can follow.
import { idShape, parseShape, record } from '../../model/shape';
import { requireRole, type Caller } from '../../services/access/caller';
import type { Dependencies } from '../../services/dependencies';
import { watchPositions } from '../../services/telemetry/position-history';
import { networkOf } from './access';
import { mapItems } from './relay';

export interface Followed {
  /** Tells it from the socket's other streams. */
  name: string;
  /** What each message is emitted as. */
  event: string;
  messages: AsyncIterableIterator<unknown>;
}

type Follow = (deps: Dependencies, caller: Caller, input: unknown) => Promise<Followed>;

const followPositions: Follow = async (deps, caller, input) => {
  requireRole(caller, ['viewer'], 'followPositions');
  const networkId = networkOf(caller, parseShape(record({ networkId: idShape }), input).networkId);
  const messages = mapItems(await watchPositions(deps, networkId), (positions) => ({ networkId, positions }));
  return { name: `positions ${networkId}`, event: 'positionsUpdated', messages };
};

export const FOLLOW_EVENTS = new Map(Object.entries({ followPositions }));
