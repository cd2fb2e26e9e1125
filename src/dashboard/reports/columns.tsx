import type { ReactNode } from 'react';
import type { TableColumn } from '../ui/Table';
import { elapsed, quantity } from '../ui/words';

function numberColumn<Row>(name: string, cell: (row: Row) => ReactNode): TableColumn<Row> {
  return { name, kind: 'number', cell };
}

const NOTHING = <span className="muted">–</span>;

export function countColumn<Row>(name: string, valueOf: (row: Row) => number | undefined): TableColumn<Row> {
  return numberColumn(name, (row) => {
    const value = valueOf(row);
    return value === undefined ? NOTHING : quantity(value);
  });
}

export function timeColumn<Row>(name: string, secondsOf: (row: Row) => number): TableColumn<Row> {
  return numberColumn(name, (row) => (secondsOf(row) === 0 ? NOTHING : elapsed(secondsOf(row))));
}

export function minutesColumn<Row>(name: string, secondsOf: (row: Row) => number): TableColumn<Row> {
  const format = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
  return numberColumn(name, (row) => (secondsOf(row) / 60).toLocaleString('en-GB', format));
}

export function textColumn<Row>(name: string, textOf: (row: Row) => string | null): TableColumn<Row> {
  return { name, kind: 'wrap', cell: (row) => <bdi>{textOf(row)}</bdi> };
}

export function shareOfPlan(done: number, planned: number): string {
  return planned > 0 ? `${Math.round((100 * done) / planned)}%` : '–';
}
