import { encodingExists } from 'iconv-lite';
import { z } from 'zod';
import { parseShape, record } from '../model/shape';

export const METERS_PER_UNIT = { m: 1, mm: 0.001, cm: 0.01, km: 1000, in: 0.0254, ft: 0.3048 } as const;
export type LengthUnit = keyof typeof METERS_PER_UNIT;
export const LENGTH_UNITS = Object.keys(METERS_PER_UNIT) as LengthUnit[];

export interface InputFile {
  /** For messages, and as a hint at what a table holds. The format is told from the content. */
  name: string;
  content: Uint8Array;
}

export interface ReadOptions {
  /** The DXF layers that hold the centre lines. */
  layers?: string[];
  /** Of the coordinates in drawings, in place of what the files say. */
  units?: LengthUnit;
  /** Of text files that are not Unicode, such as `windows-1250`. */
  encoding?: string;
  /** Ends of lines this close are joined. 1 by default. */
  joinWithinMeters?: number;
  /** When the shift starts, such as `06:00`, in place of what the files say. Tables may then give times of day. */
  startTime?: string;
  /** Whether lines that cross at about one height make a junction. They do by default. */
  joinCrossings?: boolean;
  /** Make one segment with bends of each chain of short pieces. */
  mergeChains?: boolean;
  /** A scenario to update. A drawing brings its network up to date, and a table replaces its own part. */
  onto?: object;
  /** With `onto`: keep the roads that the drawing lacks. */
  keepMissing?: boolean;
}

export type ReadSettings = ReadOptions & {
  joinWithinMeters: number;
  joinCrossings: boolean;
  onto?: Record<string, unknown>;
};

const optionsShape = record({
  layers: z.array(z.string()).min(1).optional(),
  units: z.enum(LENGTH_UNITS).optional(),
  encoding: z.string().refine(encodingExists, 'must be an encoding such as "windows-1250"').optional(),
  joinWithinMeters: z.number().min(0.001).max(100).default(1),
  startTime: z
    .string()
    .regex(/^([01]?\d|2[0-3]):[0-5]\d$/, 'must be a time of day such as "06:30"')
    .transform((time) => time.padStart(5, '0'))
    .optional(),
  joinCrossings: z.boolean().default(true),
  mergeChains: z.boolean().optional(),
  onto: z.record(z.string(), z.unknown()).optional(),
  keepMissing: z.boolean().optional(),
});

export function parseReadOptions(options: ReadOptions): ReadSettings {
  return parseShape(optionsShape, options);
}
