// Every code that a `UserError` may have. A test reads the source for one that is missing here.
import { enumOf } from './enums';

const IN_ANY_INPUT = {
  INVALID_VALUE: 'A value has the wrong type, or is out of its range.',
  MISSING_FIELD: 'A field that is needed is not given.',
  UNKNOWN_FIELD: 'There is no field of this name.',
  NOT_FOUND: 'Nothing is stored under this id.',
  LIMIT_EXCEEDED: "It is over one of the server's limits, which the message names.",
  TOO_LARGE: 'A file, a list or a text is too large.',
  INVALID_CURSOR: 'The cursor is not one of this list.',
  FORBIDDEN: "The key's role, network or vehicle does not allow it.",
  UNAVAILABLE: "It can't be done just now. Try again shortly.",
  ALREADY_DONE: 'The request with this Idempotency-Key was carried out, but its answer is lost.',
  IDEMPOTENCY_KEY_REUSED: 'This Idempotency-Key came with another request before.',
  PRIVATE_ADDRESS: "A webhook's address is private, and the server does not allow that.",
  MORE: 'There are more faults or warnings than are listed.',
};

const IN_SCENARIOS = {
  INVALID_JSON: 'The text is not JSON.',
  NEWER_FORMAT: 'The scenario is in the format of a later release.',
  DUPLICATE_ID: 'The id is in use already.',
  AMBIGUOUS_ID: 'The id names more than one of a trip, a demand and an activity.',
  DUPLICATE_SEGMENT: 'The two nodes are joined already.',
  LOOP_SEGMENT: 'A segment joins a node to itself.',
  UNKNOWN_NODE: 'There is no such node.',
  UNKNOWN_SEGMENT: 'No segment joins the two nodes.',
  UNKNOWN_VEHICLE: 'There is no such vehicle.',
  UNKNOWN_TRIP: 'There is no such trip.',
  UNKNOWN_DEMAND: 'There is no such demand.',
  UNKNOWN_ACTIVITY: 'There is no such activity.',
  UNKNOWN_JOB: 'There is no trip, demand or activity of this id to wait for.',
  UNREACHABLE: 'No road that the vehicle can drive leads there.',
  NO_VEHICLE: 'No vehicle can do this, or the device has none.',
  CIRCLE: 'Pieces of work wait for one another in a circle.',
  UNMEETABLE_GAPS: "The vehicles can't keep a demand's `maxGapSeconds`.",
  STARTS_ELSEWHERE: 'A warning: a trip starts where its vehicle is not.',
  STANDS_IN_THE_WAY: 'A warning: a vehicle is left standing on the road.',
  STANDS_OUT_OF_TOUCH: "A warning: a vehicle is left standing where it can't be reached.",
  INVALID_SCHEDULE: 'The schedule does not fit its scenario.',
  EMPTY_FRONT: 'The plan holds no schedule.',
  WRONG_SCENARIO: 'The schedule is for another scenario.',
  RUN_ENDED: 'The run is over already.',
  STUDY_ENDED: 'The study is over already.',
  INVALID_EDIT: "The edit can't be made on this scenario.",
  BREAKS_SCENARIO: 'The change to the network would make one of its scenarios invalid.',
  STALE_VERSION: 'The scenario has changed since `expectedVersion`.',
  OUTDATED: 'The scenario is on an earlier version of its network.',
  IN_USE: 'A shift is active, and this must wait for its end.',
};

const IN_FILES = {
  NO_FILES: 'No file was given.',
  UNKNOWN_FORMAT: 'The file is of no kind that Adit reads.',
  INVALID_CSV: 'The CSV file is malformed.',
  INVALID_DXF: 'The drawing is damaged.',
  INVALID_GEOJSON: 'The GeoJSON file is malformed.',
  INVALID_WORKBOOK: 'The workbook is damaged, or has a password.',
  INVALID_XML: 'The XML file is malformed.',
  XML_ENTITIES: 'The XML file declares entities.',
  ENCODING: "A character can't be read in the file's encoding.",
  AMBIGUOUS: 'A value or a file can be read in more than one way.',
  UNKNOWN_UNIT: 'A heading names a unit that does not fit its column.',
  UNKNOWN_LAYER: 'Nothing is drawn on this layer.',
  UNKNOWN_SYSTEM: "The coordinate system can't be used.",
  NO_LINES: 'The file has no lines to read as roads.',
  NO_ROADS: 'The lines are too short to make a road.',
  NOTHING_IN_COMMON: 'The drawing has none of the roads that it is to update.',
  NODE_IN_USE: 'The drawing lacks a node that the fleet or the work names.',
  TIME_OF_DAY: 'A duration looks like a time of day.',
  MISSING_SOURCE: 'What the export is made from was not given.',
  INVALID_ROUTE: "The diagram's route is not one along the roads.",
};

const WARNINGS_OF_FILES = {
  IGNORED: 'Something in the file was not used.',
  REPLACED: 'A later file replaced a value of an earlier one.',
  KEPT: "A stored value was kept over the drawing's.",
  NO_VALUE: 'A cell or a column has no value, and a default was taken.',
  NEXT_DAY: 'A time of day was taken to be on the next day.',
  IMPLIED_NODE: 'Nodes that only the segments name were added.',
  MEASURED: "Lengths were measured from the nodes' coordinates.",
  NO_LENGTH: 'Roads with no length were given one.',
  UNITS: "The drawing's units were assumed.",
  DOUBTFUL_SIZE: 'The network is so small or so large that its units may be wrong.',
  LAYERS: 'Which layers were read as roads.',
  ROUGH_PLACE: "The network's place on the earth is only approximate.",
  GRADIENT: "A road's slope is doubtful.",
  MERGED: 'Nodes or roads were merged.',
  SHORT_PIECES: 'Very short pieces of road were merged.',
  DOUBLED_LINE: 'Lines that lie on each other were read as one road.',
  CROSSINGS: 'What was made of lines that cross.',
  LOOSE_END: "A line's end is near another line, but was not joined to it.",
  UNCONNECTED: 'A part of the network is not connected to the rest.',
  UNUSED_LABEL: 'Labels name no node.',
  REPEATED_LABEL: 'Labels name more than one node.',
  NOT_DRAWN: 'Stored roads are not in the drawing.',
};

const IN_SHIFTS = {
  SHIFT_ACTIVE: 'The network has an active shift already.',
  SHIFT_ENDED: 'The shift is over.',
  NO_SHIFT: 'The network has no active shift.',
  NO_DISPATCHER: 'No server is dispatching the shift just now. Try again.',
  TOO_LATE: 'The trip or activity has begun, or is over.',
  NOT_STARTED: 'The activity has not been started.',
  NOT_READY: 'The activity waits for work that is not over.',
  ZONE_NOT_CLEAR: 'A vehicle may be on the roads that the activity closes.',
  NOT_EVACUATING: 'No evacuation is under way.',
  NOT_RESTRICTED: 'The segment has no restriction to end.',
  OUT_OF_SERVICE: 'The vehicle is out of service.',
  HAS_HISTORY: 'The network has history where a simulated week would go.',
  TIME_IN_FUTURE: "A position's time is too far ahead of the server's clock.",
  UNKNOWN_READER: 'No node lists this reader.',
  NO_COORDINATES: "This needs the nodes' x and y.",
  NO_GEO_REFERENCE: 'Latitude and longitude need a `geoReference` in the network.',
  NO_TAP: 'The last that was heard of the vehicle is not a tap.',
};

const UNLISTED = 'OTHER';

export const ErrorCodeEnum = enumOf<string>(
  'ErrorCode',
  'What is wrong, or worth a warning. Later releases may add to these.',
  {
    ...IN_ANY_INPUT,
    ...IN_SCENARIOS,
    ...IN_FILES,
    ...WARNINGS_OF_FILES,
    ...IN_SHIFTS,
    [UNLISTED]: 'None of the others. See `code`.',
  },
);

/** A code that is not listed must not cost the client its message. */
export function listedCode(code: string): string {
  return Object.hasOwn(ErrorCodeEnum, code) ? code : UNLISTED;
}
