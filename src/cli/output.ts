import { describeFault, type Fault } from '../model/fault';
import { counted } from '../model/words';

export const EXIT = { done: 0, no: 1, badInput: 2, crashed: 70 } as const;

export function printJson(document: unknown): void {
  console.log(JSON.stringify(document));
}

export function printFaults(faults: Fault[], json: boolean): void {
  if (json) printJson({ faults });
  if (faults.length > 1) console.error(`${counted(faults.length, 'fault')}:`);
  for (const fault of faults) console.error(`${faults.length > 1 ? '  ' : ''}${describeFault(fault)}`);
}

/** A column of numbers and times is set to the right, any other to the left. */
export function table(header: string[], rows: (string | number)[][]): string {
  const lines = [header, ...rows.map((row) => row.map(String))];
  const columns = header.map((_, column) => ({
    width: lines.reduce((widest, line) => Math.max(widest, line[column].length), 0),
    numeric: lines.slice(1).every((line) => /^[-+]?[\d.:]*%?$/.test(line[column])),
  }));
  const pad = (cell: string, column: number): string =>
    columns[column].numeric ? cell.padStart(columns[column].width) : cell.padEnd(columns[column].width);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}
