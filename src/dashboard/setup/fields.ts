// Which fields of a scenario file the editor offers, and how.
import { NODE_NAMES } from '../map/Legend';
import type { Option } from '../ui/Field';
import type { ListName } from './draft';

export interface EditedField {
  /** Within the entry, or for a rule within the file. */
  path: string[];
  name: string;
  /** `fixed` is shown but not edited. `node` and `vehicle` are texts that suggest the known ids. */
  type: 'fixed' | 'text' | 'node' | 'vehicle' | 'timeZone' | 'number' | 'flag' | Option<string | number>[];
  /** What leaving it empty means. */
  empty?: string;
}

const field = (path: string, name: string, type: EditedField['type'], empty?: string): EditedField => ({
  path: path.split('.'),
  name,
  type,
  empty,
});

// The first of each list of choices is the file format's default.
const VEHICLE_KINDS: Option<string>[] = [
  ['muck', 'Muck'],
  ['personnel', 'Personnel'],
  ['material', 'Material'],
];
const NODE_KINDS = Object.entries(NODE_NAMES).map(([kind, name]): Option<string> => [
  kind.toLowerCase(),
  name,
]);

const WORK = [
  field('dwellSeconds', 'At the face (s)', 'number', '0'),
  field('earliestStartSeconds', 'Earliest start (s)', 'number', '0'),
  field('turnaroundSeconds', 'Turnaround (s)', 'number', '0'),
  field('loadedLeg', 'Loaded', [
    ['return', 'Way back'],
    ['outbound', 'Way in'],
  ]),
];

export const LIST_FIELDS: Record<ListName, EditedField[]> = {
  vehicles: [
    field('id', 'Vehicle', 'text'),
    field('kind', 'Kind', VEHICLE_KINDS),
    field('speedKph', 'Speed (km/h)', 'number'),
    field('loadedSpeedKph', 'Loaded (km/h)', 'number', 'same'),
    field('capacity', 'Load per trip', 'number'),
    field('home', 'Home portal', 'node', 'the only one'),
  ],
  trips: [
    field('id', 'Trip', 'text'),
    field('vehicle', 'Vehicle', 'vehicle'),
    field('from', 'From', 'node'),
    field('site', 'Face', 'node'),
    field('to', 'To', 'node', 'back'),
    ...WORK,
  ],
  demands: [
    field('id', 'Demand', 'text'),
    field('site', 'Face', 'node'),
    field('kind', 'Kind', VEHICLE_KINDS),
    field('quantity', 'Quantity', 'number'),
    ...WORK,
  ],
  nodes: [
    field('id', 'Node', 'fixed'),
    field('kind', 'Kind', NODE_KINDS),
    field('capacity', 'Room for', 'number', 'default'),
    field('wide', 'Wide junction', 'flag'),
    field('bottleneck', 'Bottleneck', 'flag'),
  ],
  segments: [
    field('from', 'From', 'fixed'),
    field('to', 'To', 'fixed'),
    field('lengthMeters', 'Length (m)', 'number'),
    field('lanes', 'Lanes', [
      [2, 'Two lanes'],
      [1, 'Single lane'],
    ]),
    field('oneWay', 'One way', 'flag'),
    field('capacity', 'Room for', 'number', 'no limit'),
    field('speedLimitKph', 'Limit (km/h)', 'number', 'none'),
  ],
};

export const RULE_GROUPS: Record<string, EditedField[]> = {
  Scenario: [field('name', 'Name', 'text'), field('timeZone', 'Time zone of the site', 'timeZone', 'UTC')],
  'Keeping apart': [
    field('rules.junctionClearanceSeconds', 'Between vehicles at a junction (s)', 'number', '10'),
    field('rules.opposingClearanceSeconds', 'Between directions in a single lane (s)', 'number', '10'),
    field('rules.followingGapSeconds', 'Behind another vehicle (s)', 'number', '5'),
    field('rules.holding', 'Vehicles may wait', [
      ['anywhere', 'At any stop line'],
      ['bays', 'Only in bays and at faces'],
      ['none', 'Nowhere'],
    ]),
  ],
  Departures: [
    field('rules.minDepartureGapSeconds', 'Least gap (s)', 'number', '0'),
    field('rules.maxDepartureGapSeconds', 'Greatest gap (s)', 'number', 'no limit'),
    field('rules.horizonSeconds', 'All trips end within (s)', 'number', 'no limit'),
    field('rules.timeStepSeconds', 'Time step (s)', 'number', '1'),
    field('rules.fixedDepartureOrder', 'Leave in the listed order', 'flag'),
  ],
  'Most conflicts that a plan may have': [
    field('rules.maxConflicts.total', 'In all', 'number', 'no limit'),
    field('rules.maxConflicts.headOn', 'Head-on', 'number', 'no limit'),
    field('rules.maxConflicts.crossing', 'Crossing', 'number', 'no limit'),
    field('rules.maxConflicts.congestion', 'Congestion', 'number', 'no limit'),
    field('rules.maxConflicts.overtaking', 'Overtaking', 'number', 'no limit'),
    field('rules.maxConflicts.following', 'Following', 'number', 'no limit'),
  ],
};
