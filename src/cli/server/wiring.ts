// The one place where a server's parts are put together.
import { aditSchema } from '../../api/graphql/schema';
import { graphqlOverHttp } from '../../api/graphql/transport/http';
import { graphqlOverWebSocket } from '../../api/graphql/transport/websocket';
import { HttpServer } from '../../api/http/http-server';
import { metricsRoutes } from '../../api/http/metrics';
import { signInRoutes } from '../../api/http/sign-in';
import { exportRoutes } from '../../api/telemetry/export-routes';
import { socketIo } from '../../api/telemetry/socket-io';
import { trackerRoutes } from '../../api/telemetry/tracker-routes';
import { AuditLog } from '../../services/access/audit-log';
import { Gate } from '../../services/access/gate';
import { forgetOldRequests } from '../../services/access/keyed-request';
import type { Core, Part } from '../../services/core';
import type { Dependencies } from '../../services/dependencies';
import { FileThread } from '../../services/files/file-thread';
import { figuresAhead } from '../../services/reports/figures';
import { runWorker } from '../../services/runs/run-worker';
import { Telemetry } from '../../services/telemetry/telemetry';
import { ShiftRunners } from '../../services/shifts/runners';
import { ShiftStates } from '../../services/shifts/states';
import { WebhookSender } from '../../services/webhooks/sender';
import { DispatchThread } from './dispatch-thread';
import { mqttParts } from './mqtt';
import type { ServerSettings } from './settings';

export interface Wiring {
  deps: Dependencies;
  http: HttpServer;
  /** They start in this order, and stop in the opposite one. */
  parts: Part[];
}

export function wire(core: Core, settings: ServerSettings, adminKey: string): Wiring {
  const shiftStates = new ShiftStates(core);
  const deps: Dependencies = {
    ...core,
    gate: new Gate(core, adminKey),
    audit: new AuditLog(core),
    telemetry: new Telemetry(core, settings, shiftStates),
    fileThread: new FileThread(core.limits),
    webhookSender: new WebhookSender(core, settings.allowsPrivateWebhooks),
    shiftRunners: settings.dispatchesOnEventLoop ? new ShiftRunners(core) : new DispatchThread(core),
    shiftStates,
  };
  const http = new HttpServer(core, settings);
  http.routes.use(
    signInRoutes(deps, settings.oidc),
    metricsRoutes(deps),
    trackerRoutes(deps),
    exportRoutes(deps),
  );
  const parts: Part[] = [
    { stop: () => http.destroySockets() },
    deps.gate,
    deps.audit,
    forgetOldRequests(core),
    deps.fileThread,
    figuresAhead(deps),
    deps.webhookSender,
    runWorker(core, settings.runs),
    deps.telemetry,
    deps.shiftStates,
    deps.shiftRunners,
    graphqlOverHttp(deps, http, aditSchema()),
    graphqlOverWebSocket(deps, http, aditSchema()),
    socketIo(deps, http),
    ...mqttParts(deps, settings),
    // Last, so that no request comes before all else is ready.
    http,
  ];
  return { deps, http, parts };
}
