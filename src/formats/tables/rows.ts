// What lists across and rules downwards have in common: a set of cells becomes one entry.
import type { DraftEntry, Fields } from '../draft';
import { quoted, type Findings } from '../findings';
import { cellPlace, type Grid, type Row } from './grid';
import { quantityOf, type Heading } from './headings';
import type { NumberStyle } from './numbers';
import { UNIT_NAMES } from './units';
import { readCell } from './values';

export interface HeadedCell {
  heading: Heading;
  row: Row;
  column: number;
}

export function readEntry(
  grid: Grid,
  cells: HeadedCell[],
  entryPlace: string,
  style: NumberStyle,
  findings: Findings,
): DraftEntry {
  const fields: Fields = {};
  for (const { heading, row, column } of cells) {
    const cell = row.cells[column];
    const place = (): string => cellPlace(grid, row, column);
    const value = cell && readCell(cell, heading, { style, findings, place });
    if (value !== undefined) setField(fields, heading.column.field.split('.'), value);
  }
  return {
    fields,
    placeOf(path) {
      const field = path.filter((part) => typeof part === 'string').join('.');
      const cell = cells.find(({ heading }) => heading.column.field === field);
      return cell ? cellPlace(grid, cell.row, cell.column) : entryPlace;
    },
  };
}

function setField(fields: Fields, [name, ...rest]: string[], value: unknown): void {
  if (rest.length === 0) fields[name] = value;
  else setField((fields[name] ??= {}) as Fields, rest, value);
}

/** A comment, or a ruling of dashes. `#1` may be an id, so a comment needs a space after its sign, and a row to itself. */
export function isDecoration({ cells }: Row): boolean {
  const texts = cells.flatMap((cell) => cell?.text ?? []);
  return (
    texts.every((text) => /^[-–—=`]+$/.test(text)) || (texts.length === 1 && /^(?:#|\/\/) /.test(texts[0]))
  );
}

export function unknownUnitMessage({ column, unknownUnit = '' }: Heading): string {
  const quantity = quantityOf(column);
  return `The unit ${quoted(unknownUnit)} is not known.${quantity ? ` Use ${UNIT_NAMES[quantity]}.` : ''}`;
}
