import { parseScenario } from '../../src/model/parse-scenario';
import { solve } from '../../src/planning/solve';
import { smallSiteDocument } from './small-site';

export const SCHEDULE =
  'id makespanSeconds conflictCounts { total } trips { id vehicleId visits { node arrive depart } }';
export const INSTRUCTION =
  'vehicleId tripId route mayLeave mayReach mustWait hold { reason waitsFor message }';

/** Runs the fast solver on the server for a few moves, and gives the schedule with the fewest conflicts. */
export async function planOn(server, scenarioId) {
  const { run } = await server.mutate('startRun', { scenarioId, iterations: 200, seed: 1 }, 'run { id }');
  const updates = server.subscribe(
    `subscription { runUpdated(runId: "${run.id}") { status front { ${SCHEDULE} } } }`,
  );
  return (await updates.until(({ status }) => status === 'SUCCEEDED')).front[0];
}

/** Quicker than a run, for a server inside the test's process. */
export async function planHere(server, scenarioId, document) {
  const [best] = solve(parseScenario(document), { iterations: 50 }).front;
  const id = await server.storeSchedule(scenarioId, best);
  return (await server.query(`{ schedule(id: "${id}") { ${SCHEDULE} } }`)).schedule;
}

/** Two trucks for one face behind a single lane. Every drive takes a second, so a shift can be driven in real time. */
export function quickSiteDocument(changes = {}) {
  const { segments, trips } = smallSiteDocument();
  return smallSiteDocument({
    rules: { junctionClearanceSeconds: 0, opposingClearanceSeconds: 0, followingGapSeconds: 0 },
    nodes: smallSiteDocument().nodes.map((node) => (node.id === 'FACE' ? { ...node, capacity: 1 } : node)),
    segments: segments.map((segment) => ({ ...segment, lengthMeters: 5 })),
    trips: trips.map((trip) => ({ ...trip, dwellSeconds: 1 })),
    ...changes,
  });
}

export async function startShiftOn(server, document = quickSiteDocument(), input = {}) {
  const { scenarioId, networkId } = await server.importScenario(document);
  const schedule = await (server.storeSchedule
    ? planHere(server, scenarioId, document)
    : planOn(server, scenarioId));
  const { shift } = await server.mutate('startShift', { scheduleId: schedule.id, ...input }, 'shift { id }');
  const [first, second] = schedule.trips
    .toSorted((a, b) => arrivalAtSite(a) - arrivalAtSite(b))
    .map((trip) => trip.vehicleId);
  return { ...shiftOn(server, shift.id, networkId), scenarioId, schedule, first, second };
}

const arrivalAtSite = ({ visits }) => visits[visits.length >> 1].arrive;

/** One shift, through one server. */
export function shiftOn(server, shiftId, networkId) {
  const read = async (selection) =>
    (await server.query(`{ shift(id: "${shiftId}") { ${selection} } }`)).shift;
  const report = (vehicleId, place, at = new Date(Date.now())) =>
    server.mutate('reportPositions', {
      networkId,
      positions: [{ vehicleId, at, ...(typeof place === 'string' ? { node: place } : place) }],
    });
  const instructionsOf = (vehicleId) =>
    server.subscribe(
      `subscription { instructions(shiftId: "${shiftId}", vehicleId: "${vehicleId}") { ${INSTRUCTION} } }`,
    );

  return {
    shiftId,
    networkId,
    read,
    report,
    instructionsOf,
    follow: (selection) =>
      server.subscribe(`subscription { shiftUpdated(shiftId: "${shiftId}") { ${selection} } }`),
    async instructionOf(vehicleId) {
      const { vehicles } = await read(`vehicles { vehicleId instruction { ${INSTRUCTION} } }`);
      return vehicles.find((vehicle) => vehicle.vehicleId === vehicleId).instruction;
    },
    /** A controller's action. Gives its payload, user errors and all. */
    async act(name, fields = {}) {
      const input = Object.entries({ shiftId, ...fields }).map(
        ([key, value]) => `${key}: ${JSON.stringify(value)}`,
      );
      const selection = 'action { kind actor reason } userErrors { code message }';
      return (await server.query(`mutation { ${name}(input: { ${input} }) { ${selection} } }`))[name];
    },
    /** Drives a vehicle's trip as a driver who obeys, from one index of its route to another. */
    async drive(vehicleId, { from = 0, to = Infinity } = {}) {
      const instructions = instructionsOf(vehicleId);
      const { tripId, route } = await instructions.until();
      const allows = (isEnough) => instructions.until((one) => one.tripId === tripId && isEnough(one));
      for (let at = from; at < Math.min(to, route.length - 1); at++) {
        await allows(({ mayLeave }) => mayLeave >= at);
        await report(vehicleId, { from: route[at], to: route[at + 1], offsetMeters: 4 });
        await allows(({ mayReach }) => mayReach > at);
        await report(vehicleId, route[at + 1]);
      }
      instructions.close();
    },
  };
}
