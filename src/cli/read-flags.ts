// The flags that every command takes for reading a scenario's files.
import { Option, type Command } from 'commander';
import { LENGTH_UNITS, type ReadOptions } from '../formats/read-options';

export const SCENARIO_FILES = "the scenario's files: JSON, workbooks, CSV, DXF, GeoJSON, openTCS or LIF";

export interface ReadFlags extends Omit<ReadOptions, 'joinWithinMeters'> {
  joinWithin?: number;
}

export function addReadFlags(command: Command): Command {
  const options = [
    new Option('--layers <names>', 'the DXF layers with centre lines, separated by commas').argParser(
      commaList,
    ),
    new Option('--units <unit>', "of a drawing's coordinates, in place of what it says").choices(
      LENGTH_UNITS,
    ),
    new Option('--join-within <meters>', 'join ends of lines that are this close (default: 1)').argParser(
      Number,
    ),
    new Option('--no-join-crossings', 'make no junction where lines cross and neither ends'),
    new Option('--merge-chains', 'make one segment with bends of each chain of short pieces'),
    new Option('--start-time <time>', 'when the shift starts, such as 06:00, for times of day in tables'),
    new Option('--encoding <name>', 'of text files that are not Unicode, such as windows-1250'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading files:'));
  return command;
}

/** For a flag that may also be given several times. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function readOptionsOf(flags: ReadFlags): ReadOptions {
  const { layers, units, encoding, joinWithin, joinCrossings, mergeChains, startTime, onto, keepMissing } =
    flags;
  return {
    layers,
    units,
    encoding,
    joinWithinMeters: joinWithin,
    joinCrossings,
    mergeChains,
    startTime,
    onto,
    keepMissing,
  };
}
