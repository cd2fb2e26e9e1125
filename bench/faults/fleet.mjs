// The simulator's drivers, in real time. Each knows only what its cab has heard over the API, and drives on with that
// while it hears nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { Drivers } from '../../dist/simulation/drivers.js';
import { KEY } from './cluster.mjs';
import { Reporter } from './reporter.mjs';
import { RETRY_MS } from './wait.mjs';

const STEP_MS = 50;
/** So that vehicles don't keep to the plan, and only their permissions keep them apart. */
const DISTURBANCES = { speedNoise: 0.8, dwellNoise: 2, events: [] };

export class Fleet {
  /** Every instruction as it was heard, with the trips that its vehicle had finished by then. */
  heard = [];
  cabs;
  #drivers;
  #timer;
  #isStopped = false;

  constructor(servers, scenario, shift, seed) {
    this.servers = servers;
    this.shift = shift;
    this.#drivers = new Drivers(scenario, { disturbances: DISTURBANCES, seed });
    this.cabs = scenario.vehicles.map(({ id }, at) => ({
      vehicleId: id,
      reporter: new Reporter(servers, shift.networkId, at),
      lastFixMs: 0,
      /** When the subscription that is now open began, once it has given an instruction. */
      listeningSinceMs: undefined,
    }));
    this.cabs.forEach((cab, at) => void this.#listen(cab, at));
    this.#timer = setInterval(() => this.#drive(), STEP_MS);
  }

  driven() {
    return this.#drivers.driven();
  }

  finishedTripIds() {
    const isBack = ({ visits }) => visits.length > 1 && visits.at(-1).node === visits[0].node;
    return this.driven()
      .filter(isBack)
      .map(({ id }) => id);
  }

  stop() {
    this.#isStopped = true;
    clearInterval(this.#timer);
    for (const { client } of this.cabs) client.terminate();
  }

  #drive() {
    const startsAtMs = Date.parse(this.shift.startsAt);
    for (const { vehicleId, atSeconds, place } of this.#drivers.advanceTo((Date.now() - startsAtMs) / 1000)) {
      const cab = this.cabs.find((one) => one.vehicleId === vehicleId);
      // Arriving and driving on are one moment to the simulator, and two to a tracker.
      cab.lastFixMs = Math.max(cab.lastFixMs + 1, startsAtMs + atSeconds * 1000);
      cab.reporter.report({ vehicleId, at: new Date(cab.lastFixMs).toISOString(), ...place });
    }
  }

  async #listen(cab, firstServer) {
    const query = `subscription { instructions(shiftId: "${this.shift.id}", vehicleId: "${cab.vehicleId}") {
      vehicleId tripId route mayLeave mayReach reachedIndex startsLoaded stopLineMeters
      stops { index node dwellSeconds leavesLoaded } hold { reason } } }`;
    for (let turn = firstServer; !this.#isStopped; turn++) {
      const sinceMs = Date.now();
      cab.client = createClient({
        url: `${this.servers[turn % this.servers.length].url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: { authorization: `Bearer ${KEY}` },
        retryAttempts: 0,
      });
      await new Promise((ended) => {
        const next = ({ data }) => {
          if (!data || this.#isStopped) return;
          cab.listeningSinceMs = sinceMs;
          this.#obey(data.instructions);
        };
        cab.client.subscribe({ query }, { next, error: ended, complete: ended });
      });
      cab.listeningSinceMs = undefined;
      await sleep(RETRY_MS);
    }
  }

  #obey(instruction) {
    // Up to now, the driver had only the instruction before.
    this.#drive();
    const finishedTripIds = this.finishedTripIds();
    this.heard.push({ ...instruction, at: new Date().toISOString(), finishedTripIds });
    // Nobody sets a speed limit.
    this.#drivers.instruct({ ...instruction, purpose: 'work', speedLimits: [] });
  }
}
