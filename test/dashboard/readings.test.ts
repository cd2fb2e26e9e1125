// How times, trips and instructions are read out.
import { timeTicks } from '../../src/dashboard/charts/time-ticks';
import { waitingSeconds } from '../../src/dashboard/charts/trips';
import { signalOf } from '../../src/dashboard/driver/signal';
import { nextId } from '../../src/dashboard/setup/draft/draft';
import { NetworkClock, timeOfDay } from '../../src/dashboard/ui/clock';
import { MapNetwork } from '../../src/model/geometry/map-network';
import { RouteDiagram } from '../../src/model/geometry/route-diagram';
import { usedRoutes } from '../../src/model/geometry/used-routes';
import { smallSiteDocument } from '../support/small-site';

test.each([
  ['Asia/Shanghai', '2026-03-01T00:00', '2026-02-28T16:00:00.000Z'],
  ['Asia/Kathmandu', '2026-03-01T24:00', '2026-03-01T18:15:00.000Z'],
  ['Europe/Zurich', '2026-03-29T01:30', '2026-03-29T00:30:00.000Z'],
  ['Europe/Zurich', '2026-03-29T03:30', '2026-03-29T01:30:00.000Z'],
])('in %s, %s is %s', (zone, wallTime, utc) => {
  expect(new Date(new NetworkClock(zone).momentMs(wallTime)).toISOString()).toBe(utc);
});

test("a time axis has its ticks on the site's whole hours", () => {
  const timeline = timeOfDay(new NetworkClock('Asia/Kathmandu'), '2026-03-01T17:07:13.400Z');
  expect(timeTicks([0, 3 * 3600], 3, timeline.phaseSeconds).map(timeline.time)).toEqual([
    '23:00:00',
    '00:00:00',
    '01:00:00',
  ]);
});

const network = new MapNetwork(smallSiteDocument() as any);
const visit = (node, arrive, depart = arrive, stopLineSeconds = 0) => ({
  node,
  arrive,
  depart,
  stopLineSeconds,
});
const toSide = {
  id: 'A/1',
  vehicleId: 'A',
  stopIndexes: [2],
  visits: [visit('P', 0), visit('J', 35, 35, 15), visit('S', 55, 100), visit('J', 120), visit('P', 140)],
};

test("a trip's line is level while it waits at a stop line, and breaks where it leaves the route", () => {
  const lines = new RouteDiagram(network, ['P', 'J', 'N']).linesOf(toSide.visits);
  expect(lines.map((line) => line.map(({ x, y }) => `${x},${y}`))).toEqual([
    ['0,0', '20,100', '35,100'],
    ['120,100', '140,0'],
  ]);
  expect(waitingSeconds(toSide)).toBe(15);
  expect(usedRoutes([toSide])).toEqual([{ name: 'P → S', nodes: ['P', 'J', 'S'], useCount: 2 }]);
});

test('stops along one road make one route, and a transfer counts either way round', () => {
  const trip = (nodes, stopIndexes) => ({ visits: nodes.split(' ').map((node) => ({ node })), stopIndexes });
  const bus = trip('P J N BAY FACE BAY N J S J P', [2, 4, 8]);
  const routes = usedRoutes([bus, trip('P J N BAY FACE', []), trip('FACE BAY N J P', [])]);
  expect(routes.map(({ name, useCount }) => `${name} ${useCount}`)).toEqual([
    'P → FACE 3',
    'FACE → S 1',
    'P → S 1',
  ]);
});

test('a vehicle is drawn between its trips, unless it is in the yard', () => {
  const trips = [
    [visit('P', 0), visit('J', 20)],
    [visit('J', 90), visit('P', 110)],
    [visit('P', 200), visit('J', 220)],
  ].map((visits) => ({ visits }));
  expect(new RouteDiagram(network, ['P', 'J']).staysBetween(trips)).toEqual([
    [
      { x: 20, y: 100 },
      { x: 90, y: 100 },
    ],
  ]);
});

describe("a driver's signal", () => {
  const instruction: any = {
    route: ['P', 'J', 'S'],
    reachedIndex: 0,
    stops: [{ index: 2, node: 'S' }],
    mayLeave: 1,
    mayReach: 1,
    mustWait: false,
    hold: null,
  };
  const free = { hasShift: true, allStopped: false, isAtLimit: false, instruction };

  test('names the stop line where a node may be left and the next not reached', () => {
    expect(signalOf(free)).toMatchObject({ word: 'GO', headline: 'to the stop line before S' });
    expect(signalOf({ ...free, instruction: { ...instruction, mayLeave: 0 } }).headline).toBe('to J');
  });

  test('says that a place is the one on the way back', () => {
    const route = ['P', 'BAY', 'FACE', 'BAY', 'P'];
    const headline = (change) =>
      signalOf({
        ...free,
        instruction: { ...instruction, route, stops: [{ index: 2, node: 'FACE' }], ...change },
      }).headline;
    expect(headline({ mayLeave: 0, mayReach: 0 })).toBe('to the stop line before BAY');
    expect(headline({ mayLeave: 2, mayReach: 2 })).toBe('to FACE, then back to the stop line before BAY');
    expect(headline({ mayLeave: 2, mayReach: 2, reachedIndex: 2 })).toBe('to the stop line before BAY');
  });

  test('keeps the last limit when out of touch, unless everyone was stopped', () => {
    const lost = { ...free, outOfTouch: 'No link.' };
    expect(signalOf(lost)).toMatchObject({ color: 'caution', headline: expect.stringContaining('before S') });
    expect(signalOf({ ...lost, allStopped: true })).toMatchObject({ word: 'STOP', color: 'wait' });
  });

  test.each([
    { outOfTouch: 'No link.', instruction: { ...instruction, mustWait: true } },
    { error: new Error('No such vehicle.') },
    { hasShift: false },
    { instruction: null },
    { isAtLimit: true },
    { instruction: { ...instruction, mustWait: true } },
  ])('is WAIT with %j', (change) => expect(signalOf({ ...free, ...change }).word).toBe('WAIT'));
});

test('a new entry gets the next free id of its series', () => {
  expect(nextId([{ id: 'MUCK-10' }, { id: 'MUCK-09' }], 'vehicle-')).toBe('MUCK-11');
  expect(nextId([], 'vehicle-')).toBe('vehicle-1');
});
