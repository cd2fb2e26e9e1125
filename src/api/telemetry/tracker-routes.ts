// HTTP for GPS trackers: /traccar and /osmand.
import { json, Router, urlencoded, type Request, type RequestHandler } from 'express';
import { isRecord } from '../../model/shape';
import { bearerKey } from '../../services/access/gate';
import type { Dependencies } from '../../services/dependencies';
import type { DeviceReport, ReportSource } from '../../services/telemetry/check-reports';
import { acceptOne, reporterOf } from './access';
import { readOsmAndJson, readOsmAndParameters } from './osmand';
import { readTraccarPosition } from './traccar';

export function trackerRoutes(deps: Dependencies): Router {
  // The key is checked before the body is read. Phone apps can't set a header, so it may be in the address.
  const admit: RequestHandler = async ({ headers, query }, response, next) => {
    const caller = await deps.gate.authenticate(bearerKey(headers.authorization) ?? query.key);
    deps.gate.spend(caller);
    response.locals.reporter = reporterOf(caller, query.networkId);
    next();
  };
  const accept =
    (protocol: ReportSource['protocol'], read: (request: Request) => DeviceReport): RequestHandler =>
    async (request, response) => {
      await acceptOne(deps, { ...(response.locals.reporter as ReportSource), protocol }, read(request));
      response.set('Cache-Control', 'no-store').end();
    };
  const limit = deps.limits.messageBytes;
  const osmAnd = [admit, json({ limit }), urlencoded({ limit }), accept('osmand', readOsmAnd)];
  return Router()
    .post(
      '/traccar',
      admit,
      json({ limit, type: () => true }),
      accept('traccar', ({ body }) => readTraccarPosition(body)),
    )
    .get('/osmand', osmAnd)
    .post('/osmand', osmAnd);
}

function readOsmAnd(request: Request): DeviceReport {
  const body: unknown = request.body;
  if (request.is('json') && isRecord(body) && Object.keys(body).length > 0) return readOsmAndJson(body);
  return readOsmAndParameters({ ...request.query, ...(isRecord(body) && body) }, Date.now());
}
