// Rules listed downwards: each name beside its value, and perhaps its unit.
import type { DraftEntry } from '../draft';
import { quoted, type Findings } from '../findings';
import { SETTINGS } from './columns';
import { cellPlace, type Grid } from './grid';
import { quantityOf, readHeading, suggestHeading } from './headings';
import { decimalMarkOf } from './numbers';
import { isDecoration, readEntry, unknownUnitMessage, type HeadedCell } from './rows';
import { squash, UNITS } from './units';

const VALUE_HEADING = /^(?:values?|wert|值|数值)$/;

export function readRules(grid: Grid, nameColumn: number, findings: Findings): DraftEntry {
  const isValueHeading = (text = ''): boolean => VALUE_HEADING.test(squash(text));
  const header = grid.rows.find(({ cells }) => cells.some((cell) => isValueHeading(cell?.text)));
  const column = header?.cells.findIndex((cell) => isValueHeading(cell?.text)) ?? nameColumn + 1;
  const unitColumn = header?.cells.findIndex((cell) => /^units?$/i.test(cell?.text ?? '')) ?? column + 1;
  const cells: HeadedCell[] = [];
  for (const row of grid.rows) {
    const name = row.cells[nameColumn]?.text;
    if (!name || !row.cells[column] || row.number <= (header?.number ?? 0) || isDecoration(row)) continue;
    const place = cellPlace(grid, row, nameColumn);
    const heading = readHeading(SETTINGS, name);
    if (!heading && isValueHeading(row.cells[column].text)) continue;
    if (!heading) {
      // A rule that is passed over would change the plan unseen, so this is no mere warning.
      const advice = suggestHeading(SETTINGS, name);
      findings.fault('UNKNOWN_FIELD', `There is no rule ${quoted(name)}.${advice}`, place);
    } else if (heading.unknownUnit !== undefined) {
      findings.fault('UNKNOWN_UNIT', unknownUnitMessage(heading), place);
    } else if (cells.some((earlier) => earlier.heading.column === heading.column)) {
      findings.fault('AMBIGUOUS', `${quoted(name)} is given twice. Remove one.`, place);
    } else {
      const quantity = quantityOf(heading.column);
      const factor = quantity && UNITS[quantity].get(squash(row.cells[unitColumn]?.text ?? ''));
      cells.push({ heading: { ...heading, factor: factor ?? heading.factor }, row, column });
    }
  }
  const mark = decimalMarkOf(cells.map(({ row }) => row.cells[column]?.text ?? ''));
  return readEntry(grid, cells, grid.place, { mark, delimiter: grid.delimiter }, findings);
}
