import { useState, type ReactNode } from 'react';
import { quantity } from './words';

/** A browser lays out a table of thousands of rows slowly, and nobody reads one. */
const ROWS_AT_ONCE = 200;

export interface TableColumn<Row> {
  name: string;
  cell: (row: Row, index: number) => ReactNode;
  /** `number` aligns to the right, `wrap` lets long text break, and `actions` hides the column's name. */
  kind?: 'number' | 'wrap' | 'actions';
}

interface Props<Row> {
  label: string;
  columns: TableColumn<Row>[];
  rows: readonly Row[];
  keyOf?: (row: Row) => string;
  isChosen?: (row: Row) => boolean;
  onFocusRow?: (row: Row) => void;
  /** Shows all rows, however many: for paper. */
  isWhole?: boolean;
}

/** The first column heads its row. */
export function Table<Row>(props: Props<Row>): ReactNode {
  const { label, columns, rows, keyOf, isChosen, onFocusRow, isWhole } = props;
  const [askedCount, setShownCount] = useState(ROWS_AT_ONCE);
  const shownCount = isWhole ? Infinity : askedCount;
  const classOf = ({ kind }: TableColumn<Row>): string | undefined => (kind === 'actions' ? 'number' : kind);
  return (
    <div className="scroll" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.name} scope="col" className={classOf(column)}>
                <span className={column.kind === 'actions' ? 'unseen' : undefined}>{column.name}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shownCount).map((row, index) => (
            <tr
              key={keyOf?.(row) ?? index}
              className={isChosen?.(row) ? 'chosen' : undefined}
              onFocus={() => onFocusRow?.(row)}
            >
              {columns.map((column, place) => {
                const Cell = place === 0 ? 'th' : 'td';
                return (
                  <Cell key={column.name} scope={place === 0 ? 'row' : undefined} className={classOf(column)}>
                    {column.cell(row, index)}
                  </Cell>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shownCount && (
        <p className="padded">
          <button className="button small" onClick={() => setShownCount(shownCount + ROWS_AT_ONCE)}>
            Show more ({quantity(rows.length - shownCount)} left)
          </button>
        </p>
      )}
    </div>
  );
}
