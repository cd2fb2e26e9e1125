// Every export, by its name. The command line and the API both come through here.
import { InputError } from '../model/fault';
import { Network } from '../model/network';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import type { ExportFormatName } from './export-formats';
import { writeGeoJson } from './geojson/write-geojson';
import { driverSheets } from './outputs/driver-sheets';
import { frontChart, type Front } from './outputs/front-chart';
import { scenarioJsonSchema } from './outputs/json-schema';
import { networkMap } from './outputs/map';
import { report } from './outputs/report';
import { scheduleSheets, visitsSheet } from './outputs/schedule-sheets';
import { timeDistanceDiagram } from './outputs/time-distance';
import { timetableOf, type Driven, type Timetable } from './outputs/timetable';
import { scenarioSheets } from './tables/scenario-sheets';
import { writeCsv } from './tables/write-csv';
import { writeWorkbook } from './tables/write-workbook';
import { templateWorkbook } from './template';

export interface ExportSubject {
  scenario?: Scenario;
  schedule?: Schedule;
  front?: Front;
  /** Present where the schedule is a shift as it was driven. */
  driven?: Driven;
  /** For clock times: `07:00`, or a date and time. */
  startsAt?: string;
  /** Nodes that the time-distance diagram runs through. */
  route?: string[];
}

export function writeExport(format: ExportFormatName, subject: ExportSubject): Uint8Array {
  const content = write(format, subject);
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

function write(format: ExportFormatName, subject: ExportSubject): string | Uint8Array {
  const given = <Part>(part: Part | undefined, what: string): Part => {
    if (part === undefined)
      throw InputError.of('MISSING_SOURCE', `This export is made from ${what}, and none was given.`);
    return part;
  };
  const scenario = (): Scenario => given(subject.scenario, 'a scenario');
  const timetable = (): Timetable => timetableOf(scenario(), given(subject.schedule, 'a schedule'), subject);
  switch (format) {
    case 'scenario-json':
      return `${JSON.stringify(scenario(), null, 2)}\n`;
    case 'scenario-xlsx':
      return writeWorkbook(scenarioSheets(scenario()));
    case 'network-geojson':
      return writeGeoJson(scenario());
    case 'map-svg':
      return networkMap(
        scenario().name,
        new Network(scenario()),
        subject.schedule && timetable().result.conflictList,
      ).text;
    case 'schedule-csv': {
      const { header, rows } = visitsSheet(timetable());
      return writeCsv(header, rows);
    }
    case 'schedule-xlsx':
      return writeWorkbook(scheduleSheets(timetable()));
    case 'drivers-html':
      return driverSheets(timetable());
    case 'diagram-svg':
      return timeDistanceDiagram(timetable(), subject.route).text;
    case 'front-svg':
      return frontChart(given(subject.front, "a plan's front")).text;
    case 'report-html':
      return report(timetable(), subject);
    case 'json-schema':
      return `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`;
    case 'template-xlsx':
      return templateWorkbook();
  }
}
