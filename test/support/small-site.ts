import { parseScenario } from '../../src/model/parse-scenario';

/**
 * ```
 * P ══ J ══ N ── BAY ── FACE       ══ two lanes, ── one
 *      ║
 *      S
 * ```
 */
export function smallSiteDocument(changes = {}) {
  return {
    formatVersion: 1,
    name: 'Small site',
    timeZone: 'Asia/Shanghai',
    geoReference: { latitude: 46.5, longitude: 8.6 },
    nodes: [
      { id: 'P', kind: 'portal', x: 0, y: 0, readers: ['gate'] },
      { id: 'J', x: 100, y: 0, bottleneck: true },
      { id: 'N', x: 200, y: 0 },
      { id: 'BAY', kind: 'bay', x: 400, y: 0, readers: ['reader-7'] },
      { id: 'FACE', kind: 'site', x: 500, y: 0 },
      { id: 'S', kind: 'site', x: 100, y: -100 },
    ],
    segments: [
      { from: 'P', to: 'J', lengthMeters: 100 },
      { from: 'J', to: 'N', lengthMeters: 100 },
      { from: 'J', to: 'S', lengthMeters: 100 },
      { from: 'N', to: 'BAY', lengthMeters: 200, lanes: 1 },
      { from: 'BAY', to: 'FACE', lengthMeters: 100, lanes: 1 },
    ],
    vehicles: ['A', 'B', 'C'].map((id) => ({ id, speedKph: 18 })),
    trips: ['A', 'B'].map((vehicle) => ({
      id: `${vehicle}/1`,
      vehicle,
      from: 'P',
      site: 'FACE',
      dwellSeconds: 60,
    })),
    ...changes,
  };
}

export const smallSite = (changes = {}) => parseScenario(smallSiteDocument(changes));
