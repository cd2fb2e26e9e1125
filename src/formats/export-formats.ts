// The names of what can be exported. They stand apart from the writers, which are slow to load.

export interface ExportFormat {
  /** The least that it is made from. */
  needs: 'nothing' | 'scenario' | 'schedule' | 'front';
  /** The end of the file's name. */
  suffix: string;
  mediaType: string;
  description: string;
}

const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const SVG = 'image/svg+xml';
const HTML = 'text/html; charset=utf-8';

function format(
  needs: ExportFormat['needs'],
  suffix: string,
  mediaType: string,
  description: string,
): ExportFormat {
  return { needs, suffix, mediaType, description };
}

export const EXPORT_FORMATS = {
  'scenario-json': format('scenario', 'scenario.json', 'application/json', 'The scenario as JSON.'),
  'scenario-xlsx': format(
    'scenario',
    'scenario.xlsx',
    XLSX,
    'The scenario as a workbook that imports again unchanged.',
  ),
  'network-geojson': format('scenario', 'network.geojson', 'application/geo+json', 'The network as GeoJSON.'),
  'map-svg': format('scenario', 'map.svg', SVG, "A map of the network, with a schedule's conflicts."),
  'schedule-csv': format(
    'schedule',
    'schedule.csv',
    'text/csv; charset=utf-8',
    'A row for each node that each trip passes.',
  ),
  'schedule-xlsx': format(
    'schedule',
    'schedule.xlsx',
    XLSX,
    'A workbook of trips, visits, conflicts, activities and what is late.',
  ),
  'drivers-html': format('schedule', 'drivers.html', HTML, 'A printable sheet for each driver.'),
  'diagram-svg': format('schedule', 'diagram.svg', SVG, 'The time-distance diagram along a route.'),
  'front-svg': format('front', 'front.svg', SVG, "A plan's Pareto front."),
  'report-html': format(
    'schedule',
    'report.html',
    HTML,
    'One page with figures, front, map, diagram, conflicts and trips.',
  ),
  'json-schema': format(
    'nothing',
    'scenario.schema.json',
    'application/schema+json',
    'The JSON Schema of scenarios.',
  ),
  'template-xlsx': format('nothing', 'template.xlsx', XLSX, 'A filled-in workbook to start from.'),
};

export type ExportFormatName = keyof typeof EXPORT_FORMATS;
export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];
