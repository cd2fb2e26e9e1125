// A site that was set up from a drawing, for the tests of updates.
import { markNode, putBay, putReader } from '../../src/model/edits/nodes';
import { rename } from '../../src/model/edits/rename';
import { setLanes } from '../../src/model/edits/roads';
import { parseScenario } from '../../src/model/parse-scenario';
import { drawn, dxf, scenarioOf } from './support';

const { line } = dxf;
export const roads = ({ segments }) =>
  segments.map(({ from, to, lengthMeters, lanes }) => `${from}-${to} ${lengthMeters}/${lanes}`);
export const told = ({ changes }) => changes.map(({ kind, id }) => `${kind} ${id}`);
export const codes = ({ faults, warnings }) => faults.concat(warnings).map(({ code }) => code);

/** Two tubes 40 m apart, with a cross passage at 100 m. Nothing in the drawing has a name. */
export const tubes = (north = 300, south = 300) => [
  line([0, 0], [north, 0]),
  line([0, -40], [south, -40]),
  line([100, 0], [100, -40]),
];

export function setUp() {
  let site: any = scenarioOf(drawn(tubes()));
  for (const [from, to] of [
    ['N1', 'P'],
    ['N2', 'North'],
    ['N3', 'Q'],
    ['N4', 'South'],
  ])
    site = rename(site, 'nodes', from, to);
  site = markNode(markNode(markNode(site, 'P', 'portal'), 'North', 'site'), 'South', 'site');
  site = setLanes(
    putBay(site, { from: 'N5', to: 'North', offsetMeters: 120 }, 'Bay'),
    { node: 'N5' },
    { node: 'North' },
    1,
  );
  return parseScenario({
    ...putReader(site, { node: 'N5' }, 'R1'),
    name: 'Tubes',
    timeZone: 'Europe/Zurich',
    rules: { holding: 'bays' },
    vehicles: [
      { id: 'T', speedKph: 20, capacity: 10 },
      { id: 'U', speedKph: 20, capacity: 10 },
    ],
    trips: [{ id: 't', vehicle: 'T', from: 'P', stops: [{ node: 'North' }] }],
    demands: [{ id: 'muck', site: 'South', quantity: 20 }],
    activities: [{ id: 'blast', durationSeconds: 60, closes: [{ from: 'Bay', to: 'North' }] }],
  });
}
