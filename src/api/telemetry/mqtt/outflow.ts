// What Adit publishes for cabs and lights, on either kind of broker.
import type { Dependencies } from '../../../services/dependencies';
import { watchInstructions } from '../../../services/shifts/instructions';
import { watchLights } from '../../../services/shifts/light-states';
import { instructionUpdateOf } from '../instruction-update';
import { relay } from '../relay';
import { instructionTopic, lightTopic, statusTopic } from './topics';

export interface Outflow {
  networkId: string;
  vehicleId?: string;
  /** Where a broker keeps the last message of a topic, it must not keep one that `expires`. */
  publish: (topic: string, message: object, options?: { expires: boolean }) => Promise<unknown> | undefined;
  /** Better no connection than one on which the last permission seems to stand. */
  hangUp: () => void;
}

/** The current instructions, status and lights, then each new one. Call what this gives to end it. */
export function startOutflow(
  deps: Dependencies,
  { networkId, vehicleId, publish, hangUp }: Outflow,
): () => void {
  const stops: (() => void)[] = [];
  let isStopped = false;
  const pass = <Item>(
    items: AsyncIterableIterator<Item>,
    send: (item: Item) => Promise<unknown> | undefined,
  ): void => {
    if (isStopped) void items.return?.();
    else stops.push(relay(items, send, (error) => error && hangUp()));
  };
  (async () => {
    pass(await watchInstructions(deps, { networkId, vehicleId }), (news) =>
      publish(instructionTopic(networkId, news.vehicleId), instructionUpdateOf(news)),
    );
    pass(await deps.shiftStates.statuses.watch(networkId), (status) =>
      publish(statusTopic(networkId), status),
    );
    if (vehicleId !== undefined) return;
    pass(await watchLights(deps, networkId), (lights) =>
      Promise.all(
        lights.map(async (light) => publish(lightTopic(networkId, light), light, { expires: true })),
      ),
    );
  })().catch(hangUp);
  return () => {
    isStopped = true;
    for (const stop of stops) stop();
  };
}
