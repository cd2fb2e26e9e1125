// What else people call a table, a column or a choice. None is needed: each is also known by its declared name.

/** By a field's name, or by its table's and its own. The likeliest come first. */
export const COLUMN_SPELLINGS: Record<string, string | undefined> = {
  from: 'from_node from_id start start_node source origin von 起点',
  to: 'to_node to_id end end_node target destination nach bis 终点',
  x: 'easting east x_coordinate x_coord x坐标',
  y: 'northing north y_coordinate y_coord y坐标',
  z: 'elevation altitude z_coordinate z_coord höhe z坐标 高程',
  site: 'face site_id site_node work_site heading 掌子面 工作面',
  kind: 'type vehicle_kind vehicle_type typ 类型',
  vehicle: 'vehicle_id truck truck_id fahrzeug 车辆 车号',
  trip: 'trip_id 任务',
  activity: 'activity_id',
  speedKph: 'empty_speed speed_empty unloaded_speed geschwindigkeit 速度 空载速度',
  loadedSpeedKph: 'speed_loaded 重载速度 满载速度',
  gradientPercent: 'grade slope steigung 坡度',
  dwellSeconds: 'dwell_time loading loading_time load_time 作业时间 装载时间',
  earliestStartSeconds: 'earliest earliest_start_time not_before 最早出发',
  turnaroundSeconds: 'turnaround_time 周转时间',
  loadedLeg: 'loaded',
  dueSeconds: 'due_by deadline',
  after: 'predecessors depends_on',

  'nodes.id': 'label point place knoten 节点',
  'nodes.kind': 'type node_kind node_type typ 类型',
  'nodes.capacity': 'places 容量',
  'nodes.bottleneck': '瓶颈',
  'nodes.readers': 'reader reader_ids',
  'nodes.latitude': 'lat 纬度',
  'nodes.longitude': 'lon lng long 经度',
  'segments.lengthMeters': 'len distance dist segment_length länge laenge longueur 长度 距离',
  'segments.lanes': 'lane lane_count number_of_lanes no_of_lanes num_lanes spuren 车道 车道数',
  'segments.oneWay': 'is_one_way einbahn 单向 单行',
  'segments.capacity': 'max_vehicles 容量',
  'segments.speedLimitKph': 'max_speed speed limit 限速',
  'vehicles.id': 'truck truck_id fahrzeug 车辆 车号',
  'vehicles.capacity': 'payload load load_per_trip 载重 容量',
  'vehicles.home': 'home_portal portal base depot',
  'trips.id': '任务',
  'demands.id': '需求',
  'demands.quantity': 'qty amount volume tonnes menge 数量',
  'activities.startSeconds': 'start_time fixed_start',
  'stops.node': 'stop place site location',
  'offDuty.fromSeconds': 'start begin von',
  'offDuty.toSeconds': 'end until bis',

  'settings.name': 'scenario scenario_name',
  'settings.startTime': 'shift_start shift_starts starts_at',
  'settings.geoReference.latitude': 'latitude',
  'settings.geoReference.longitude': 'longitude',
  'settings.rules.followingGapSeconds': 'headway',
  'settings.rules.minDepartureGapSeconds': 'minimum_departure_gap',
  'settings.rules.maxDepartureGapSeconds': 'maximum_departure_gap',
  'settings.rules.horizonSeconds': 'shift_length',
};

/** By the name of the choice, and the value. */
export const CHOICE_SPELLINGS: Record<string, string | undefined> = {
  'NodeKind.plain': 'junction intersection node 普通 交叉口',
  'NodeKind.portal': 'entrance 洞口',
  'NodeKind.site': 'face heading work_site work_face working_face ortsbrust 掌子面 工作面',
  'NodeKind.bay': 'passing_bay passing_place lay-by ausweiche 错车道 会车道',
  'NodeKind.parking': 'parking_place niche',
  'VehicleKind.muck': 'mucking spoil muck_truck dumper 出渣 渣土车',
  'VehicleKind.personnel': 'people crew 人员',
  'VehicleKind.material': 'materials supplies 材料',
  'Leg.outbound': '去程',
  'Leg.return': 'back 回程',
  'Holding.none': 'nowhere',
  'Holding.bays': 'bay',
};

export const YES = 'yes y true t 1 x on ja j wahr oui vrai si vero verdadero 是';
export const NO = 'no n false f 0 off nein falsch non faux falso 否';

/** Words in the name of a sheet or file that point to a table. */
export const TABLE_HINTS: Record<string, RegExp | undefined> = {
  settings: /rule|setting|parameter|规则/i,
  nodes: /node|place|point|portal|face|knoten|节点/i,
  segments: /segment|road|edge|link|network|strecke|路段/i,
  bends: /bend/i,
  vehicles: /vehicle|fleet|truck|fahrzeug|车辆/i,
  speedsByGradient: /gradient|slope/i,
  offDuty: /off.?duty|break/i,
  trips: /trip|job|task|fahrt|任务/i,
  stops: /stop/i,
  demands: /demand|需求/i,
  activities: /activit|blast/i,
  closes: /clos|zone/i,
};

/**
 * The columns by which a table is known, where they are not simply its required fields: one that lacks another
 * required column may still amend a drawing or a scenario. Any one of the sets will do.
 */
export const TABLE_KEYS: Record<string, string[][] | undefined> = {
  segments: [['from', 'to']],
  vehicles: [['id']],
  trips: [
    ['vehicle', 'site'],
    ['vehicle', 'from'],
  ],
  demands: [['site', 'quantity']],
};
