import type { RequestHandler } from 'express';
import type { Dependencies } from '../../services/dependencies';
import type { BridgeHealth } from '../../services/telemetry/telemetry';

/**
 * Trouble with an outside broker is told, but fails the check only with `?strict`: taking the server out of a load
 * balancer would not mend it, and would cut off the cabs and screens that the server can still serve.
 */
export function readiness({ store, telemetry }: Dependencies): RequestHandler {
  return ({ query }, response) => {
    const troubles = troublesOf(telemetry.bridge);
    const hasDatabase = store.events.isConnected;
    const isReady = hasDatabase && !('strict' in query && troubles.length > 0);
    const verdict = !hasDatabase ? "The database can't be reached." : isReady ? 'ready' : 'not ready';
    response
      .status(isReady ? 200 : 503)
      .set('Cache-Control', 'no-store')
      .type('text')
      .send(`${[verdict, ...troubles].join('\n')}\n`);
  };
}

function troublesOf(bridge: BridgeHealth | undefined): string[] {
  if (bridge?.outage !== undefined) return [`MQTT bridge: ${bridge.outage}`];
  return bridge?.refusedFilters.map((filter) => `MQTT bridge: The broker refuses the filter ${filter}`) ?? [];
}
