import { io, type Socket } from 'socket.io-client';
import { sql } from './database';
import { smallSiteDocument } from './small-site';
import { eventually } from './wait';

export const POSITION = 'vehicleId at node from to offsetMeters x y offNetwork error connection';

/** A new network on a server. Fixes are dated by `seconds` from an hour ago, or from `startMs`. */
export async function siteOn(
  server,
  document: object = smallSiteDocument(),
  startMs = Date.now() - 3_600_000,
) {
  const { networkId, scenarioId } = await server.importScenario(document);
  const at = (seconds) => new Date(startMs + seconds * 1000).toISOString();
  /** A node's id, `[from, to, offsetMeters]`, or any fields. */
  const fix = (vehicleId, seconds, place) => ({
    vehicleId,
    at: at(seconds),
    ...(typeof place === 'string'
      ? { node: place }
      : Array.isArray(place)
        ? { from: place[0], to: place[1], offsetMeters: place[2] }
        : place),
  });
  const rows = (text) => sql(server.databaseUrl, text, [networkId]);

  /** All that match, once the tracks have been looked at. */
  async function conflicts(filter = {}, client = server) {
    await eventually(
      async () => (await rows('SELECT FROM track_changes WHERE network_id = $1')).length === 0,
    );
    const text = `query($filter: ConflictFilter!) { conflicts(filter: $filter, first: 1000) {
      nodes { id kind origin at node vehicleIds headOnRisk shiftId segment { from to } } } }`;
    return (await client.query(text, { filter: { networkId, ...filter } })).conflicts.nodes;
  }

  return {
    networkId,
    scenarioId,
    startMs,
    at,
    fix,
    rows,
    conflicts,
    report: (positions, client = server) =>
      client.attempt('reportPositions', { networkId, positions }, 'accepted'),
    positions: async (client = server) =>
      (await client.query(`{ positions(networkId: "${networkId}") { ${POSITION} } }`)).positions,
    storedCount: async () =>
      (await rows('SELECT count(*)::int FROM positions WHERE network_id = $1'))[0].count,
  };
}

const sockets: Socket[] = [];
afterAll(() => sockets.forEach((socket) => socket.close()));

/** Rejects where the connection is refused. `heard(event)` gives what has come so far. */
export async function connectSocket({ url, key }, options = {}) {
  const socket = io(url, { auth: { token: key }, forceNew: true, reconnection: false, ...options });
  sockets.push(socket);
  const events: [string, any][] = [];
  socket.onAny((event, message) => events.push([event, message]));
  await new Promise((resolve, reject) =>
    socket.once('connect', () => resolve(undefined)).once('connect_error', reject),
  );
  const heard = (name) => events.filter(([event]) => event === name).map(([, message]) => message);
  return Object.assign(socket, { heard });
}

const TO_FACE_AND_BACK: [string, number][] = [
  ['P', 0],
  ['J', 20],
  ['N', 40],
  ['BAY', 80],
  ['FACE', 100],
  ['BAY', 180],
  ['N', 220],
  ['J', 240],
  ['P', 260],
];

/** A shift on the small site, begun `agoSeconds` before now, in which B sets off `gapSeconds` after A. */
export async function shiftOn(
  server,
  { gapSeconds = 300, agoSeconds = 0, document = smallSiteDocument() } = {},
) {
  const site = await siteOn(server, document, Date.now() - agoSeconds * 1000);
  const trips = document.trips.map(({ id }, index) => ({
    id,
    visits: TO_FACE_AND_BACK.map(([node, seconds]) => {
      const arrive = seconds + index * gapSeconds;
      return { node, arrive, depart: arrive + (node === 'FACE' ? 60 : 0) };
    }),
  }));
  const scheduleId = await server.storeSchedule(site.scenarioId, { trips });
  const { shift } = await server.mutate('startShift', { scheduleId, startsAt: site.at(0) }, 'shift { id }');
  return { ...site, shiftId: shift.id as string };
}
