// What the schema says of declared types and choices. One that is not here is described by the field that has it.

export const TYPE_MEANINGS: Partial<Record<string, string>> = {
  Activity: 'Work that needs no vehicle, such as a blast with its ventilation.',
  Demand: 'A quantity to move, for which the planner makes trips.',
  GradientSpeed: "A vehicle's speeds on one slope.",
  Leg: 'A half of a trip that has one site.',
  NetworkNode: 'A place where segments end or meet.',
  NodeKind: 'What a node is for.',
  OffDuty: "A span that none of a vehicle's trips overlaps.",
  Point: "A point in the network's own coordinates.",
  Segment: 'A stretch of road between two nodes.',
  SegmentEnds: 'A segment, by its ends. In a conflict, it is driven from `from` to `to`.',
  Stop: 'A place where a trip calls.',
  Trip: "One vehicle's drive from its start, by its site or its stops, to its end.",
  Vehicle: 'A vehicle of the fleet.',
  VehicleKind: 'What a vehicle carries.',
};

export const CHOICE_MEANINGS: Partial<Record<string, Partial<Record<string, string>>>> = {
  Holding: {
    none: 'Nowhere.',
    bays: 'In passing bays and at its stops.',
    anywhere: 'Also at the stop line before any node.',
  },
  Leg: { outbound: 'From its start to its site.', return: 'From its site to its end.' },
  NodeKind: {
    plain: 'A junction, or a point where the road goes on.',
    portal: 'A tunnel mouth, with its yard.',
    site: 'A working face, or another place where vehicles load and unload.',
    bay: 'A passing bay.',
    parking: 'Room off the road underground, where a vehicle may stay between trips.',
  },
  Positioning: {
    continuous: 'Vehicles report wherever they are.',
    readers: 'Vehicles are seen only at nodes that have a reader.',
  },
  VehicleKind: { muck: 'Excavated rock.', personnel: 'People.', material: 'Building material.' },
};
