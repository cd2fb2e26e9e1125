// The properties of features go by the same names as a table's columns.
import type { Fields } from '../draft';
import { Findings, someOf } from '../findings';
import type { Table } from '../tables/columns';
import { textCell } from '../tables/grid';
import { readHeading, type Heading } from '../tables/headings';
import { readCell } from '../tables/values';
import type { Shape } from './shapes';

/** The geometry says where a point is. */
const POSITION_FIELDS = ['x', 'y', 'latitude', 'longitude'];
/** What a GIS keeps for itself, and what is read elsewhere. */
const BOOKKEEPING = /^(?:f?id|gid|objectid|point|name|shape_\w+|level|layer|bridge)$/i;
/** In maps, these mean one way against the line's direction. */
const AGAINST = /^(?:-1|reverse)$/i;

export class PropertyReader {
  private readonly headings = new Map<string, Heading | undefined>();

  constructor(
    private readonly table: Table,
    private readonly findings: Findings,
  ) {}

  read({ properties, place }: Shape): { fields: Fields; isAgainst: boolean } {
    const fields: Fields = {};
    let isAgainst = false;
    const known = Object.entries(properties).flatMap(([name, value]) => {
      const heading = value === null ? undefined : this.headingOf(name);
      if (!heading || POSITION_FIELDS.includes(heading.column.field)) return [];
      // A number under "id" is the row count of a GIS, and gives way to a name.
      return { name, value, heading, rank: heading.rank + (typeof value === 'number' ? 100 : 0) };
    });
    for (const { name, value, heading } of known.sort((a, b) => a.rank - b.rank)) {
      const { field, type } = heading.column;
      const text = typeof value === 'string' ? value : JSON.stringify(value);
      if (field === 'oneWay' && AGAINST.test(text.trim())) fields.oneWay = isAgainst = true;
      else if (Array.isArray(value) || (type === 'text' && text === value && text !== ''))
        fields[field] ??= value;
      else {
        const cell = textCell(text);
        if (cell && typeof value === 'number') cell.number = value;
        // "type" means many things in a GIS, so a value that is no kind of node is no fault.
        const findings = name === 'type' ? new Findings() : this.findings;
        const read =
          cell &&
          readCell(cell, heading, { style: {}, findings, place: () => `${place}, property "${name}"` });
        if (read !== undefined) fields[field] ??= read;
      }
    }
    return { fields, isAgainst };
  }

  /** Names the properties that were met and not read. */
  tellUnread(fileName: string): void {
    const names = [...this.headings].flatMap(([name, heading]) =>
      heading || BOOKKEEPING.test(name) ? [] : name,
    );
    if (names.length > 0)
      this.findings.warn(
        'IGNORED',
        `These properties are no columns of ${this.table.title}, and were left out: ${someOf(names)}.`,
        fileName,
      );
  }

  private headingOf(name: string): Heading | undefined {
    if (!this.headings.has(name)) {
      const heading = readHeading(this.table, name);
      this.headings.set(name, heading?.unknownUnit === undefined ? heading : undefined);
    }
    return this.headings.get(name);
  }
}

/** Which floor a line is on, where a file with no heights says so as OpenStreetMap does. */
export function levelOf({ properties }: Shape): string {
  const valueOf = (wanted: string): string => {
    const value = Object.entries(properties).find(([name]) => name.toLowerCase() === wanted)?.[1];
    return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  };
  const layer = /^-?\d+$/.test(valueOf('layer')) ? valueOf('layer') : '';
  return valueOf('level') || layer || (valueOf('bridge') === 'yes' ? '1' : '0');
}
