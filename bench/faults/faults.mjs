// Each fault strikes, waits until all is well again, and gives its recovery times in seconds, by name.
import { until } from './wait.mjs';

const secondsSince = (ms) => (Date.now() - ms) / 1000;

/** Only a server that dispatches the shift, and can store, carries out a controller's action. */
async function dispatchResumes({ api, shift, scenario, addedTripIds, random }, struckMs) {
  const { vehicle, from, site } = random.pick(scenario.trips);
  await until("a controller's action is carried out", async () => {
    const tripId = `added-${Date.now()}`;
    await api.mutate('addTrip', {
      shiftId: shift.id,
      tripId,
      vehicleId: vehicle,
      from,
      site,
      dwellSeconds: 1,
    });
    return addedTripIds.push(tripId);
  });
  return secondsSince(struckMs);
}

async function killDispatcher(trial) {
  const server = await until('one server dispatches', async () => {
    const [first, second] = await Promise.all(trial.cluster.servers.map((one) => one.dispatches()));
    return first !== second && trial.cluster.servers[first ? 0 : 1];
  });
  const struckMs = Date.now();
  await server.kill();
  // It stays down until then, so that it is the other server that takes over.
  const seconds = await dispatchResumes(trial, struckMs);
  await server.start();
  return { 'the other server dispatches': seconds };
}

async function killPostgres(trial) {
  const struckMs = Date.now();
  await trial.cluster.killPostgres();
  return {
    'Postgres is back': secondsSince(struckMs),
    'dispatch goes on': await dispatchResumes(trial, struckMs),
  };
}

async function cutClients({ cluster, fleet }) {
  const struckMs = Date.now();
  for (const { relay } of cluster.servers) relay.cut();
  await until('every cab listens again', () => fleet.cabs.every((cab) => cab.listeningSinceMs >= struckMs));
  return { 'every cab has its instruction': secondsSince(struckMs) };
}

async function cutDatabase(trial) {
  const struckMs = Date.now();
  trial.cluster.databaseRelay.cut();
  return { 'dispatch goes on': await dispatchResumes(trial, struckMs) };
}

async function killBothDuringRun(trial) {
  const { api, cluster, scenarioId, interruptedRuns } = trial;
  const { run } = await until('a run is queued', () =>
    api.mutate('startRun', { scenarioId, timeLimitSeconds: 600 }, 'run { id }'),
  );
  const runWhere = (what, holds) => until(what, () => api.readRun(run.id).then((now) => holds(now) && now));
  const before = await runWhere('the run has a front', ({ front }) => front.length > 0);
  const struckMs = Date.now();
  await Promise.all(cluster.servers.map((server) => server.kill().then(() => server.start())));
  const times = {
    'the servers are back': secondsSince(struckMs),
    'dispatch goes on': await dispatchResumes(trial, struckMs),
  };
  const after = await runWhere('the run starts again', ({ startedAt }) => Date.parse(startedAt) > struckMs);
  await until('the run is cancelled', () => api.mutate('cancelRun', { runId: run.id }));
  interruptedRuns.push({ id: run.id, front: before.front });
  return { ...times, 'the run starts again': (Date.parse(after.startedAt) - struckMs) / 1000 };
}

const DISPATCHER = { name: 'kill -9 of the dispatching server', strike: killDispatcher };
const POSTGRES = { name: 'kill -9 of Postgres', strike: killPostgres };
const CLIENTS = { name: "every client's socket cut", strike: cutClients };
const DATABASE = { name: 'every socket to Postgres cut', strike: cutDatabase };
const BOTH = { name: 'kill -9 of both servers during a run', strike: killBothDuringRun };

/** The rounds go through these again and again. The first five hold every kind. */
export const FAULTS = [
  DISPATCHER,
  POSTGRES,
  CLIENTS,
  DATABASE,
  BOTH,
  CLIENTS,
  DISPATCHER,
  DATABASE,
  POSTGRES,
  CLIENTS,
];
