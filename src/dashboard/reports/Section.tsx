import { useEffect, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Panel } from '../ui/Panel';
import { Table, type TableColumn } from '../ui/Table';

interface Props<Row> {
  title: string;
  rows: readonly Row[];
  columns: TableColumn<Row>[];
  /** Shown in place of a table with no rows. */
  none: string;
  /** How to read it. */
  note?: ReactNode;
  tools?: ReactNode;
  isWide?: boolean;
}

/** One table of a report. Paper gets all of its rows. */
export function Section<Row>({ title, rows, columns, none, note, tools, isWide }: Props<Row>): ReactNode {
  const isPrinting = useIsPrinting();
  return (
    <Panel title={title} tools={tools} className={isWide ? 'wide' : ''}>
      {rows.length === 0 ? (
        <p className="padded muted">{none}</p>
      ) : (
        <Table label={`${title}, table`} rows={rows} columns={columns} isWhole={isPrinting} />
      )}
      {rows.length > 0 && note && <p className="report-note">{note}</p>}
    </Panel>
  );
}

function useIsPrinting(): boolean {
  const [isPrinting, setPrinting] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    // The page is laid out for paper as soon as the event is over.
    addEventListener('beforeprint', () => flushSync(() => setPrinting(true)), { signal: listening.signal });
    addEventListener('afterprint', () => setPrinting(false), { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return isPrinting;
}
