// A small tunnel that can be planned as it stands, to be typed over.
import { parseScenario } from '../model/parse-scenario';
import { HELP_SHEET } from './tables/read-workbook';
import { scenarioSheets } from './tables/scenario-sheets';
import { writeWorkbook } from './tables/write-workbook';

const truck = { speedKph: 20, loadedSpeedKph: 15, capacity: 25 };

const EXAMPLE = {
  name: 'My tunnel',
  nodes: [
    { id: 'Portal', kind: 'portal' },
    { id: 'Bay 1', kind: 'bay' },
    { id: 'Fork' },
    { id: 'Bay 2', kind: 'bay' },
    { id: 'Face A', kind: 'site', capacity: 1 },
    { id: 'Face B', kind: 'site', capacity: 1 },
  ],
  segments: [
    { from: 'Portal', to: 'Bay 1', lengthMeters: 400, lanes: 1 },
    { from: 'Bay 1', to: 'Fork', lengthMeters: 350, lanes: 2 },
    { from: 'Fork', to: 'Bay 2', lengthMeters: 200, lanes: 1 },
    { from: 'Bay 2', to: 'Face A', lengthMeters: 250, lanes: 1, speedLimitKph: 10 },
    { from: 'Fork', to: 'Face B', lengthMeters: 300, lanes: 1 },
  ],
  vehicles: [
    { id: 'Truck 1', ...truck },
    { id: 'Truck 2', ...truck },
    { id: 'Mixer', kind: 'material', speedKph: 18, loadedSpeedKph: 12 },
  ],
  trips: [
    {
      id: 'Shotcrete',
      vehicle: 'Mixer',
      from: 'Portal',
      site: 'Face B',
      dwellSeconds: 600,
      loadedLeg: 'outbound',
    },
  ],
  demands: [{ id: 'Mucking', site: 'Face A', quantity: 150, dwellSeconds: 240, turnaroundSeconds: 120 }],
};

const HELP = [
  ['All', 'Type over the example. Leave a cell empty for its default, and delete what you do not need.'],
  ['All', 'Write a duration as 180, 3 min or 0:03:00. Times count from the start of the shift.'],
  [
    'Nodes',
    'Kind is portal, site (a face), bay (a passing place) or plain. Capacity counts vehicles standing there.',
  ],
  ['Nodes', 'With a drawing, the Id is a label in it, or X and Y say which point is meant.'],
  [
    'Segments',
    'Lanes is 2, or 1 for a single lane that is used in both directions. A drawing can replace this sheet.',
  ],
  ['Vehicles', 'Kind is muck, personnel or material. Capacity is the load of one trip. Home is its portal.'],
  [
    'Trips',
    'One vehicle drives From, Site, To. Dwell is its time at the site; Turnaround its time in the yard after.',
  ],
  ['Demands', 'A Quantity to move, in the unit of the Capacity. The planner makes the trips.'],
  [
    'Rules',
    'Holding is where vehicles may wait: none, bays or anywhere. Time zone is a name such as Europe/Zurich.',
  ],
];

export function templateWorkbook(): Uint8Array {
  const help = { name: HELP_SHEET, header: ['Sheet', 'How to fill it in'], rows: HELP };
  return writeWorkbook([...scenarioSheets(parseScenario(EXAMPLE)), help]);
}
