// The load generator. main.mjs starts it as a process of its own for each job, and gets one answer.
import { setTimeout as sleep } from 'node:timers/promises';
import { connectSocket, follow, graphql, percentile } from './client.mjs';
import { drivers, PROBES, someJunction, wanderers } from './site.mjs';

const BATCH = 500;
const WARM_UP_MS = 3000;
const SUBSCRIBERS = 100;
const LONGEST_MS = 10_000;

const REPORT = `mutation($input: ReportPositionsInput!) { reportPositions(input: $input) { accepted userErrors { message } } }`;

/** Batches on a fixed timetable, whether or not the last was answered; with no rate, four at a time as fast as they go. */
async function ingest({ server, networkId, seconds, transport, perSecond }) {
  let clockMs = Date.now() - 3_600_000;
  const vehicles = wanderers(clockMs);
  const socket = transport === 'socket.io' ? await connectSocket(server) : undefined;
  const waits = [];
  let accepted = 0;
  async function sendBatch() {
    // Dated at 50 Hz from an hour ago, so that no rate runs into the future.
    const positions = Array.from({ length: BATCH }, (_, at) =>
      vehicles[at % vehicles.length]((clockMs += 0.2)),
    );
    const sentMs = performance.now();
    const input = { networkId, positions };
    const answer = await (socket
      ? socket.emitWithAck('positions', input)
      : graphql(server, REPORT, { input }));
    if (answer.userErrors.length > 0) throw new Error(answer.userErrors[0].message);
    accepted += answer.accepted;
    waits.push(performance.now() - sentMs);
  }

  const startMs = performance.now();
  const sending = [];
  if (perSecond) {
    for (let sent = 0; sent < perSecond * seconds; sent += BATCH) {
      await sleep(startMs + (1000 * (sent + BATCH)) / perSecond - performance.now());
      sending.push(sendBatch());
    }
  } else {
    const keepSending = async () => {
      while (performance.now() < startMs + seconds * 1000) await sendBatch();
    };
    sending.push(...Array.from({ length: 4 }, keepSending));
  }
  await Promise.all(sending);
  return {
    accepted,
    perSecond: (1000 * accepted) / (performance.now() - startMs),
    p99Ms: percentile(waits, 0.99),
  };
}

/** Each vehicle sends single fixes on its own socket, and each subscriber follows every vehicle. */
async function latency({ server, networkId, seconds, transport, hertz, runs = 1, closures }) {
  const periodMs = 1000 / hertz;
  const vehicles = (closures ? drivers : wanderers)(Date.now());
  const sent = new Map();
  // Counts by the millisecond, as a list of millions of delays would make the generator itself pause.
  const delays = Array.from({ length: runs }, () => new Uint32Array(LONGEST_MS + 1));
  const runOf = (sentMs) => Math.min(runs - 1, Math.floor((sentMs - measuredFromMs) / (1000 * seconds)));
  let arrived = 0;
  let measuredFromMs = Infinity;

  /** A fix that was overtaken by a newer one before it went out counts as delivered with that one. */
  function listener() {
    const delivered = new Map();
    return (positions) => {
      const nowMs = performance.now();
      for (const { vehicleId, at } of positions) {
        const own = sent.get(vehicleId) ?? [];
        let next = delivered.get(vehicleId) ?? 0;
        for (; own[next]?.at <= at; next++) {
          const { sentMs } = own[next];
          if (sentMs < measuredFromMs) continue;
          delays[runOf(sentMs)][Math.min(LONGEST_MS, Math.ceil(nowMs - sentMs))]++;
          arrived++;
        }
        delivered.set(vehicleId, next);
      }
    };
  }
  async function subscribe(hear) {
    if (transport === 'socket.io') {
      const socket = await connectSocket(server);
      return socket
        .on('positionsUpdated', ({ positions }) => hear(positions))
        .emitWithAck('followPositions', { networkId });
    }
    const query = `subscription { positionsUpdated(networkId: "${networkId}") { vehicleId at node from to offsetMeters } }`;
    return follow(server, query, ({ positionsUpdated }) => hear(positionsUpdated));
  }

  await Promise.all(Array.from({ length: SUBSCRIBERS }, () => subscribe(listener())));
  const sockets = await Promise.all(vehicles.map(() => connectSocket(server)));
  if (closures) {
    for (const [index, { vehicleId, obey }] of vehicles.entries())
      await sockets[index]
        .on('instruction', obey)
        .emitWithAck('followInstructions', { networkId, vehicleId });
  }
  const probe = closures ? closing(server, closures) : await conflictProbe(server, networkId);
  const startMs = performance.now();
  measuredFromMs = startMs + WARM_UP_MS;
  const probing = sleep(WARM_UP_MS).then(() => probe(seconds, runs));
  await Promise.all(
    vehicles.map(async (fixAt, index) => {
      for (
        let dueMs = (index * periodMs) / vehicles.length;
        dueMs < WARM_UP_MS + runs * seconds * 1000;
        dueMs += periodMs
      ) {
        await sleep(startMs + dueMs - performance.now());
        const fix = fixAt(Date.now());
        if (!sent.has(fix.vehicleId)) sent.set(fix.vehicleId, []);
        sent.get(fix.vehicleId).push({ at: fix.at, sentMs: performance.now() });
        sockets[index].emit('positions', { networkId, positions: [fix] });
      }
    }),
  );
  const due = SUBSCRIBERS * [...sent.values()].flat().filter(({ sentMs }) => sentMs >= measuredFromMs).length;
  for (let waitedMs = 0; arrived < due && waitedMs < LONGEST_MS; waitedMs += 100) await sleep(100);
  if (arrived < due) throw new Error(`Only ${arrived} of ${due} updates arrived.`);
  const probedMs = await probing;
  return delays.map((counts, run) => {
    const updates = counts.reduce((sum, count) => sum + count);
    const msAt = (share, below = 0) => counts.findIndex((count) => (below += count) >= share * updates);
    return { updates, p50Ms: msAt(0.5), p99Ms: msAt(0.99), mostMs: msAt(1), probedMs: probedMs[run] };
  });
}

/** Gives a function that closes a road early in each run, and opens it again, and tells how long each answer took. */
function closing(server, { shiftId, roads }) {
  const act = (name, type, road) =>
    graphql(server, `mutation($input: ${type}!) { ${name}(input: $input) { userErrors { message } } }`, {
      input: { shiftId, ...road },
    });
  return (seconds, runs) =>
    Promise.all(
      roads.slice(0, runs).map(async (road, run) => {
        await sleep((run + 0.1) * seconds * 1000);
        const sentMs = performance.now();
        await act('closeSegment', 'RestrictSegmentInput', road);
        const answerMs = performance.now() - sentMs;
        await sleep(Math.max(0, 500 * seconds - answerMs));
        await act('reopenSegment', 'SegmentActionInput', road);
        return answerMs;
      }),
    );
}

/** Gives a function that makes a crossing about once a second, and tells the longest wait for a subscriber to hear of one. */
async function conflictProbe(server, networkId) {
  const [socket, node] = [await connectSocket(server), someJunction()];
  let heard = () => {};
  const query = `subscription { conflictsUpdated(filter: { networkId: "${networkId}", vehicleId: "${PROBES[0]}" }) { recorded { id } } }`;
  await follow(server, query, ({ conflictsUpdated }) => conflictsUpdated.recorded.length > 0 && heard());
  return async (seconds) => {
    const [waits, endMs] = [[], performance.now() + seconds * 1000];
    // An hour apart, so that each meeting is one of its own.
    for (let hoursAgo = 1000; performance.now() < endMs; hoursAgo--) {
      const [at, sentMs] = [new Date(Date.now() - hoursAgo * 3_600_000), performance.now()];
      socket.emit('positions', {
        networkId,
        positions: PROBES.map((vehicleId) => ({ vehicleId, at, node })),
      });
      await Promise.race([new Promise((resolve) => (heard = resolve)), sleep(30_000)]);
      waits.push(performance.now() - sentMs);
      await sleep(1000 * Math.random());
    }
    return [Math.max(...waits)];
  };
}

process.once('message', async (job) => {
  const result = await { ingest, latency }[job.kind](job);
  process.send(result, () => process.exit());
});
