// GET /readyz, and GET /metrics for Prometheus. Dashboards and alerts are built on these names, so they stay.
import { Router, type RequestHandler } from 'express';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { requireRole } from '../../services/access/caller';
import { bearerKey } from '../../services/access/gate';
import type { Dependencies } from '../../services/dependencies';
import { readCensus, type Census } from '../../services/census';
import type { BridgeHealth } from '../../services/telemetry/telemetry';
import { openWatchCount } from '../../services/watch';
import { readiness } from './readiness';

const REQUEST_BUCKETS_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

/** It times the routes that come after it. */
export function metricsRoutes(deps: Dependencies): Router {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  addServerMetrics(registry, deps);
  const showBridge = addBridgeMetrics(registry);
  const showCensus = addDatabaseMetrics(registry);
  return Router()
    .get('/readyz', readiness(deps))
    .use(timeRequests(registry))
    .get('/metrics', async ({ headers }, response) => {
      const caller = await deps.gate.authenticate(bearerKey(headers.authorization));
      deps.gate.spend(caller);
      requireRole(caller, ['viewer'], 'the metrics');
      showCensus(await readCensus(deps));
      showBridge(deps.telemetry.bridge);
      response.set({ 'Content-Type': registry.contentType, 'Cache-Control': 'no-store' });
      response.send(await registry.metrics());
    });
}

function timeRequests(registry: Registry): RequestHandler {
  const durations = new Histogram({
    name: 'adit_http_request_duration_seconds',
    help: 'Time to answer an HTTP request.',
    labelNames: ['route', 'status'],
    buckets: REQUEST_BUCKETS_SECONDS,
    registers: [registry],
  });
  return (request, response, next) => {
    const stop = durations.startTimer();
    response.once('finish', () => {
      // The route and not the address, or each mistyped address would add a series.
      const [path] = [(request.route as { path?: string | string[] } | undefined)?.path].flat();
      stop({ route: /^\/[\w.-]+(\/[\w.-]+)*/.exec(path ?? '')?.[0] ?? 'other', status: response.statusCode });
    });
    next();
  };
}

/** What this server alone knows. Each is read when it is asked for. */
function addServerMetrics(
  registry: Registry,
  { store: { pool }, telemetry, shiftRunners }: Dependencies,
): void {
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge(
    'adit_shifts_dispatched',
    'Shifts and rehearsals that this server dispatches.',
    () => shiftRunners.count,
  );
  gauge('adit_subscriptions', 'Open subscriptions on this server, by any protocol.', openWatchCount);
  gauge('adit_database_connections', "Connections in this server's pool.", () => pool.totalCount);
  gauge('adit_database_connections_idle', 'Those of them that are not in use.', () => pool.idleCount);
  gauge('adit_database_queries_waiting', 'Queries that wait for a connection.', () => pool.waitingCount);
  new Counter({
    name: 'adit_position_reports_total',
    help: 'Well-formed reports from vehicles to this server, by any protocol.',
    labelNames: ['outcome'],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(telemetry.ingest.outcomeCounts))
        this.inc({ outcome }, count);
    },
  });
}

/** They are left out on a server that has no bridge. */
function addBridgeMetrics(registry: Registry): (health: BridgeHealth | undefined) => void {
  const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers: [registry] });
  const up = gauge('adit_mqtt_bridge_up', '1 while this server is connected to its outside broker, else 0.');
  const refused = gauge('adit_mqtt_bridge_filters_refused', 'Topic filters that the broker has refused.');
  return (health) => {
    if (!health) return [up, refused].forEach((one) => one.remove({}));
    up.set(health.outage === undefined ? 1 : 0);
    refused.set(health.refusedFilters.length);
  };
}

/** What all servers share. While it can't be read it is left out, as a zero would be taken for a fact. */
function addDatabaseMetrics(registry: Registry): (census: Census | undefined) => void {
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name, help, labelNames, registers: [registry] });
  const up = gauge('adit_database_up', '1 if Postgres answered just now, else 0.');
  const bytes = gauge('adit_database_size_bytes', 'Size of the database.');
  const runs = gauge('adit_runs', 'Runs in the database.', 'status');
  const activeShifts = gauge('adit_shifts_active', 'Active shifts and rehearsals, on all servers.');
  return (census) => {
    up.set(census ? 1 : 0);
    runs.reset();
    if (!census) return [bytes, activeShifts].forEach((one) => one.remove({}));
    bytes.set(census.databaseBytes);
    activeShifts.set(census.activeShifts);
    for (const [status, count] of census.runsByStatus) runs.set({ status: status.toLowerCase() }, count);
  };
}
