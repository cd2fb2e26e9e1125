// The work that is done in a thread of its own. What goes in and comes out is plain data.
import { figuresOf, type ReportFigures } from '../../analysis/report/figures';
import { recordOf, type RecordSource } from '../../analysis/report/record';
import type { ShiftsReport } from '../../analysis/report/report';
import type { ExportFormatName } from '../../formats/export-formats';
import { reportSheets } from '../../formats/outputs/report-sheets';
import { readFiles, type Reading } from '../../formats/read-files';
import type { InputFile, ReadOptions } from '../../formats/read-options';
import { writeWorkbook } from '../../formats/tables/write-workbook';
import { writeExport, type ExportSubject } from '../../formats/write-export';
import { InputError, type Fault } from '../../model/fault';
import type { Layout, Scenario } from '../../model/scenario';
import type { Limits } from '../limits';
import { checkScenario, readScenario, refuseOversize } from '../scenarios/read-scenario';

export interface Upload extends ReadOptions {
  files: { name: string; contentBase64: string }[];
}

export interface Preview
  extends
    Layout,
    Pick<Reading, 'faults' | 'warnings' | 'joins' | 'missing' | 'layers' | 'units' | 'changes'> {
  content: string;
  joinCount: number;
  /** Absent where there are faults. */
  scenario?: Scenario;
}

const MOST_JOINS_LISTED = 1000;

export const TASKS = {
  preview({ upload, limits }: { upload: Upload; limits: Limits }): Preview {
    const { document, layout, joins, ...found } = read(upload, limits);
    const content = JSON.stringify(found.scenario ?? document, null, 2);
    return {
      ...found,
      ...layout,
      content,
      joins: joins.slice(0, MOST_JOINS_LISTED),
      joinCount: joins.length,
    };
  },

  import({
    upload,
    limits,
  }: {
    upload: Upload;
    limits: Limits;
  }): Pick<Reading, 'warnings' | 'units'> & { scenario: Scenario } {
    const { scenario, faults, warnings, units } = read(upload, limits);
    if (!scenario) throw new InputError(faults);
    return { scenario, warnings, units };
  },

  readScenario({ limits, content }: { limits: Limits; content: string }): Scenario {
    return readScenario(limits, content);
  },

  checkScenario({ limits, document }: { limits: Limits; document: unknown }): Scenario {
    return checkScenario(limits, document);
  },

  /** In base64. */
  export({ format, subject }: { format: ExportFormatName; subject: ExportSubject }): string {
    return Buffer.from(writeExport(format, subject)).toString('base64');
  },

  shiftFigures(source: RecordSource): ReportFigures {
    return figuresOf(recordOf(source));
  },

  /** In base64. */
  reportWorkbook(report: ShiftsReport): string {
    return Buffer.from(writeWorkbook(reportSheets(report))).toString('base64');
  },
};

export type Tasks = typeof TASKS;
export type Outcome<Result> = { result: Result } | { faults: Fault[] };

/** What is too large is refused here, before it is copied to the thread that dispatches. */
function read({ files, ...options }: Upload, limits: Limits): Reading {
  const reading = readFiles(files.map(decoded), options);
  refuseOversize(limits, reading.document);
  return reading;
}

function decoded({ name, contentBase64 }: Upload['files'][number], at: number): InputFile {
  // Node passes over what is not base64, which would give a file of noise.
  if (/[^\w+/=\r\n-]/.test(contentBase64))
    throw InputError.of('INVALID_VALUE', 'The content of a file must be base64.', [
      'files',
      at,
      'contentBase64',
    ]);
  return { name, content: Buffer.from(contentBase64, 'base64') };
}
