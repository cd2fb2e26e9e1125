// HTTP for GPS trackers: /traccar and /osmand.
import {
  json,
  Router,
  urlencoded,
  type ErrorRequestHandler,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import { idShape, isRecord } from '../../model/shape';
import { bearerKey } from '../../services/access/gate';
import type { Dependencies } from '../../services/dependencies';
import type { DeviceReport, ReportSource } from '../../services/telemetry/check-reports';
import { httpRefusalOf, refuse } from '../http/errors';
import { acceptOne, reporterOf } from './access';
import { readOsmAndJson, readOsmAndParameters } from './osmand';
import { readTraccarPosition } from './traccar';

/** Bad, too large, or in an unknown encoding. */
const NEVER_ACCEPTED = [400, 413, 415];

export function trackerRoutes(deps: Dependencies): Router {
  // The key is checked before the body is read. Phone apps can't set a header, so it may be in the address.
  const admit: RequestHandler = async ({ headers, query }, response, next) => {
    const caller = await deps.gate.authenticate(bearerKey(headers.authorization) ?? query.key);
    deps.gate.spend(caller);
    response.locals.reporter = reporterOf(caller, query.networkId);
    next();
  };
  const limit = deps.limits.messageBytes;
  const receive = (
    protocol: ReportSource['protocol'],
    read: (request: Request) => DeviceReport,
  ): [RequestHandler, ErrorRequestHandler] => {
    const sourceOf = (response: Response): ReportSource => ({
      ...(response.locals.reporter as ReportSource),
      protocol,
    });
    return [
      async (request, response) => {
        const report = read(request);
        response.locals.isRead = true;
        await acceptOne(deps, sourceOf(response), report);
        response.set('Cache-Control', 'no-store').end();
      },
      // A tracker sends a fix again until it gets a 200, and holds all later ones back meanwhile.
      async (error: Error, request, response, next) => {
        const { code, message, httpStatus } = httpRefusalOf(deps.limits, error);
        if (!response.locals.reporter || !NEVER_ACCEPTED.includes(httpStatus)) return next(error);
        // A wrong network is a setting that can be put right, and no refusal could be noted with it.
        await deps.telemetry.networks.get(sourceOf(response).networkId);
        const senderId = response.locals.isRead ? undefined : senderIn(request);
        if (senderId !== undefined) {
          const unread = {
            senderId,
            atMs: Date.now(),
            isDatedOnArrival: true,
            fault: { code, message, path: [] },
          };
          await deps.telemetry.ingest.accept(sourceOf(response), [unread]);
        } else if (!response.locals.isRead) deps.telemetry.ingest.outcomeCounts.refused++;
        refuse(response.set('Cache-Control', 'no-store'), { code, message, httpStatus: 200 });
      },
    ];
  };
  const osmAnd = [admit, json({ limit }), urlencoded({ limit }), ...receive('osmand', readOsmAnd)];
  return Router()
    .post(
      '/traccar',
      admit,
      json({ limit, type: () => true }),
      ...receive('traccar', ({ body }) => readTraccarPosition(body)),
    )
    .get('/osmand', osmAnd)
    .post('/osmand', osmAnd);
}

/** Who sent a message that could not be read, where that much can be told. */
function senderIn({ query, body }: Request): string | undefined {
  const fields: Record<string, unknown> = { ...query, ...(isRecord(body) && body) };
  const { id, deviceid, device_id: inJson, device } = fields;
  return idShape.safeParse((isRecord(device) ? device.uniqueId : undefined) ?? inJson ?? id ?? deviceid).data;
}

function readOsmAnd(request: Request): DeviceReport {
  const body: unknown = request.body;
  if (request.is('json') && isRecord(body) && Object.keys(body).length > 0) return readOsmAndJson(body);
  return readOsmAndParameters({ ...request.query, ...(isRecord(body) && body) }, Date.now());
}
