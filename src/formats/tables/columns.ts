// The tables of a scenario and their columns, for reading and for writing.
import { CONFLICT_KINDS } from '../../model/conflict';
import type { Holding, Leg, NodeKind, VehicleKind } from '../../model/scenario';
import { CONFLICT_NAMES } from '../../model/words';
import type { DraftList } from '../draft';
import { vocabulary, type Quantity } from './units';

export interface Choice {
  words: Map<string, unknown>;
  expected: string;
}

/** A `number` is a count or a load, in any unit. */
export type ColumnType = 'text' | 'list' | 'number' | Quantity | Choice;

export interface Column {
  /** With dots where it is nested: `rules.holding`. */
  field: string;
  /** As Adit writes it. */
  title: string;
  type: ColumnType;
  /** The other usual spellings, the likeliest first. */
  aliases: string[];
}

export interface Table {
  list: DraftList;
  title: string;
  /** Words in the name of a sheet or file that point to this table. */
  hint: RegExp;
  /** The fields without which it is not this table. */
  keys: string[];
  columns: Column[];
}

function column(field: string, title: string, type: ColumnType, aliases = ''): Column {
  return { field, title, type, aliases: aliases.split(' ').filter(Boolean) };
}

function choice<Value>(expected: string, lists: [Value, string][]): Choice {
  return { expected, words: vocabulary(lists) };
}

export const YES_OR_NO = choice('yes or no', [
  [true, 'yes y true t 1 x on ja j wahr oui vrai si vero verdadero 是'],
  [false, 'no n false f 0 off nein falsch non faux falso 否'],
]);
const NODE_KIND = choice<NodeKind>('plain, portal, site or bay', [
  ['plain', 'plain junction intersection node 普通 交叉口'],
  ['portal', 'portal entrance 洞口'],
  ['site', 'site face heading work_site work_face working_face ortsbrust 掌子面 工作面'],
  ['bay', 'bay passing_bay passing_place lay-by ausweiche 错车道 会车道'],
]);
const VEHICLE_KIND = choice<VehicleKind>('muck, personnel or material', [
  ['muck', 'muck mucking spoil muck_truck dumper 出渣 渣土车'],
  ['personnel', 'personnel people crew 人员'],
  ['material', 'material materials supplies 材料'],
]);
const LEG = choice<Leg>('outbound or return', [
  ['outbound', 'outbound 去程'],
  ['return', 'return back 回程'],
]);
const HOLDING = choice<Holding>('none, bays or anywhere', [
  ['none', 'none nowhere'],
  ['bays', 'bays bay'],
  ['anywhere', 'anywhere'],
]);

const FROM = column('from', 'From', 'text', 'from_node from_id start start_node source origin von 起点');
const TO = column('to', 'To', 'text', 'to_node to_id end end_node target destination nach bis 终点');
const X = column('x', 'X (m)', 'length', 'easting east x_coordinate x_coord x坐标');
const Y = column('y', 'Y (m)', 'length', 'northing north y_coordinate y_coord y坐标');
const SITE = column('site', 'Site', 'text', 'face site_id site_node work_site heading 掌子面 工作面');
const CARRIES = column('kind', 'Kind', VEHICLE_KIND, 'type vehicle_kind vehicle_type typ 类型');
const id = (noun: string, more: string): Column =>
  column('id', 'Id', 'text', `${noun}_id ${noun} ${noun}_no name ${noun}_name 编号 名称 ${more}`);
const WORK = [
  column(
    'dwellSeconds',
    'Dwell (s)',
    'duration',
    'dwell_time loading loading_time load_time 作业时间 装载时间',
  ),
  column(
    'earliestStartSeconds',
    'Earliest start (s)',
    'duration',
    'earliest earliest_start_time not_before 最早出发',
  ),
  column('turnaroundSeconds', 'Turnaround (s)', 'duration', 'turnaround_time 周转时间'),
  column('loadedLeg', 'Loaded leg', LEG, 'loaded'),
];

export const SETTINGS: Table = {
  list: 'settings',
  title: 'Rules',
  hint: /rule|setting|parameter|规则/i,
  keys: [],
  columns: [
    column('name', 'Name', 'text', 'scenario scenario_name'),
    column('timeZone', 'Time zone', 'text'),
    column('geoReference.latitude', 'Origin latitude', 'angle', 'latitude'),
    column('geoReference.longitude', 'Origin longitude', 'angle', 'longitude'),
    column('geoReference.rotationDegrees', 'Rotation (degrees)', 'angle'),
    column('rules.timeStepSeconds', 'Time step (s)', 'duration'),
    column('rules.junctionClearanceSeconds', 'Junction clearance (s)', 'duration'),
    column('rules.opposingClearanceSeconds', 'Opposing clearance (s)', 'duration'),
    column('rules.followingGapSeconds', 'Following gap (s)', 'duration', 'headway'),
    column('rules.minDepartureGapSeconds', 'Min departure gap (s)', 'duration', 'minimum_departure_gap'),
    column('rules.maxDepartureGapSeconds', 'Max departure gap (s)', 'duration', 'maximum_departure_gap'),
    column('rules.fixedDepartureOrder', 'Fixed departure order', YES_OR_NO),
    column('rules.holding', 'Holding', HOLDING),
    column('rules.horizonSeconds', 'Horizon (s)', 'duration', 'shift_length'),
    column('rules.maxConflicts.total', 'Max conflicts', 'number', 'max_conflicts_total'),
    ...CONFLICT_KINDS.map((kind) =>
      column(
        `rules.maxConflicts.${kind}`,
        `Max ${CONFLICT_NAMES[kind]} conflicts`,
        'number',
        `max_conflicts_${kind}`,
      ),
    ),
  ],
};

export const NODES: Table = {
  list: 'nodes',
  title: 'Nodes',
  hint: /node|place|point|portal|face|knoten|节点/i,
  keys: ['id'],
  columns: [
    id('node', 'label point place knoten 节点'),
    column('kind', 'Kind', NODE_KIND, 'type node_kind node_type typ 类型'),
    X,
    Y,
    column('capacity', 'Capacity', 'number', 'places 容量'),
    column('wide', 'Wide', YES_OR_NO),
    column('bottleneck', 'Bottleneck', YES_OR_NO, '瓶颈'),
    column('readers', 'Readers', 'list', 'reader reader_ids'),
    column('latitude', 'Latitude', 'angle', 'lat 纬度'),
    column('longitude', 'Longitude', 'angle', 'lon lng long 经度'),
  ],
};

export const SEGMENTS: Table = {
  list: 'segments',
  title: 'Segments',
  hint: /segment|road|edge|link|network|strecke|路段/i,
  keys: ['from', 'to'],
  columns: [
    FROM,
    TO,
    column(
      'lengthMeters',
      'Length (m)',
      'length',
      'len distance dist segment_length länge laenge longueur 长度 距离',
    ),
    column(
      'lanes',
      'Lanes',
      'number',
      'lane lane_count number_of_lanes no_of_lanes num_lanes spuren 车道 车道数',
    ),
    column('oneWay', 'One way', YES_OR_NO, 'is_one_way einbahn 单向 单行'),
    column('capacity', 'Capacity', 'number', 'max_vehicles 容量'),
    column('speedLimitKph', 'Speed limit (km/h)', 'speed', 'max_speed speed limit 限速'),
  ],
};

export const BENDS: Table = {
  list: 'bends',
  title: 'Bends',
  hint: /bend/i,
  keys: ['from', 'to', 'x', 'y'],
  columns: [FROM, TO, X, Y],
};

export const VEHICLES: Table = {
  list: 'vehicles',
  title: 'Vehicles',
  hint: /vehicle|fleet|truck|fahrzeug|车辆/i,
  keys: ['id'],
  columns: [
    id('vehicle', 'truck truck_id fahrzeug 车辆 车号'),
    CARRIES,
    column(
      'speedKph',
      'Speed (km/h)',
      'speed',
      'empty_speed speed_empty unloaded_speed geschwindigkeit 速度 空载速度',
    ),
    column('loadedSpeedKph', 'Loaded speed (km/h)', 'speed', 'speed_loaded 重载速度 满载速度'),
    column('capacity', 'Capacity', 'number', 'payload load load_per_trip 载重 容量'),
    column('home', 'Home', 'text', 'home_portal portal base depot'),
  ],
};

export const TRIPS: Table = {
  list: 'trips',
  title: 'Trips',
  hint: /trip|job|task|fahrt|任务/i,
  keys: ['vehicle', 'site'],
  columns: [
    id('trip', '任务'),
    column('vehicle', 'Vehicle', 'text', 'vehicle_id truck truck_id fahrzeug 车辆 车号'),
    FROM,
    SITE,
    TO,
    ...WORK,
  ],
};

export const DEMANDS: Table = {
  list: 'demands',
  title: 'Demands',
  hint: /demand|需求/i,
  keys: ['site', 'quantity'],
  columns: [
    id('demand', '需求'),
    SITE,
    CARRIES,
    column('quantity', 'Quantity', 'number', 'qty amount volume tonnes menge 数量'),
    ...WORK,
  ],
};

export const TABLES = [SETTINGS, NODES, SEGMENTS, VEHICLES, TRIPS, DEMANDS, BENDS];
