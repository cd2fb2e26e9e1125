import { parseScenario } from '../../../src/model/parse-scenario';
import { solve } from '../../../src/planning/solve';

/**
 * Every vehicle drives 5 m a second.
 * ```
 * P ══200══ J ──200── BAY ──100── FACE       ══ two lanes, ── one
 *           ║100
 *           S
 * ```
 */
export function siteDocument(changes = {}) {
  return {
    formatVersion: 1,
    name: 'Reported site',
    timeZone: 'Asia/Shanghai',
    nodes: [
      { id: 'P', kind: 'portal', x: 0, y: 0 },
      { id: 'J', x: 200, y: 0 },
      { id: 'BAY', kind: 'bay', x: 400, y: 0 },
      { id: 'FACE', kind: 'site', capacity: 1, x: 500, y: 0 },
      { id: 'S', kind: 'site', capacity: 1, x: 200, y: -100 },
    ],
    segments: [
      { from: 'P', to: 'J', lengthMeters: 200 },
      { from: 'J', to: 'S', lengthMeters: 100 },
      { from: 'J', to: 'BAY', lengthMeters: 200, lanes: 1 },
      { from: 'BAY', to: 'FACE', lengthMeters: 100, lanes: 1 },
    ],
    vehicles: [
      { id: 'A', speedKph: 18, capacity: 20 },
      { id: 'B', speedKph: 18, capacity: 12.5 },
      { id: 'MIXER', kind: 'material', speedKph: 18, capacity: 8 },
    ],
    trips: [muckTrip('a', 'A')],
    ...changes,
  };
}

/** Alone, it reaches the face after 100 s, leaves it at 160 s, and is out at 260 s. */
export function muckTrip(id, vehicle, more = {}) {
  return { id, vehicle, from: 'P', site: 'FACE', dwellSeconds: 60, ...more };
}

export function plannedSite(changes = {}) {
  const scenario = parseScenario(siteDocument(changes));
  return { scenario, plan: solve(scenario, { iterations: 50, seed: 1 }).front[0] };
}
