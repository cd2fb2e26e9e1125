import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { graphql } from '../api/graphql';
import { conflictName } from '../charts/conflicts';
import { paths } from '../shell/paths';
import { useAddress } from '../ui/address';
import type { NetworkClock } from '../ui/clock';
import { SelectField, type Option } from '../ui/Field';
import { byName, sentenceCase } from '../ui/words';
import { isPlausible, MomentField } from './MomentField';
import { shiftName, type HistoryProps } from './network-and-shifts';

export type HistoryFilter = ReturnType<typeof graphql.scalar<'ConflictFilter'>>;

export const KINDS = ['HEAD_ON', 'CROSSING', 'CONGESTION', 'OVERTAKING', 'FOLLOWING'] as const;
const ORIGINS = ['OBSERVED', 'PREDICTED', 'PLANNED'] as const;

/** The filter that the address holds. */
export function useFilter(networkId: string, clock: NetworkClock): HistoryFilter {
  const { get } = useAddress();
  const kind = KINDS.find((each) => each === get('kind'));
  const moment = (day: string | undefined, time: string): string | undefined => {
    const momentMs = day !== undefined && isPlausible(day) ? clock.momentMs(`${day}T${time}`) : NaN;
    return Number.isNaN(momentMs) ? undefined : new Date(momentMs).toISOString();
  };
  return {
    networkId,
    origin: ORIGINS.find((each) => each === get('origin')) ?? 'OBSERVED',
    kinds: kind && [kind],
    vehicleId: get('vehicle'),
    node: get('node'),
    shiftId: get('shift'),
    since: moment(get('from'), '00:00'),
    until: moment(get('to'), '24:00'),
  };
}

export function ConflictFilters({
  network,
  shifts,
  clock,
  filter,
  pastNodes,
}: HistoryProps & { filter: HistoryFilter; pastNodes: string[] }): ReactNode {
  const address = useAddress();
  const change = (name: string, value: string): void =>
    address.set({ [name]: value || undefined, after: undefined });
  const choice = (name: string, label: string, options: Option<string>[]): ReactNode => (
    <SelectField
      label={label}
      value={address.get(name) ?? ''}
      options={[['', 'All'], ...options]}
      onChange={(value) => change(name, value)}
    />
  );
  const day = (name: string, label: string): ReactNode => (
    <MomentField
      label={label}
      type="date"
      value={address.get(name) ?? ''}
      onChange={(value) => change(name, value)}
    />
  );
  // What has since been renamed or removed can be chosen too.
  const names = (today: { id: string }[], past: (string | null | undefined)[]): Option<string>[] =>
    [...new Set([...today.map(({ id }) => id), ...past.filter((id) => id != null)])]
      .sort(byName)
      .map((id) => [id, id]);
  const isFiltered = ['kind', 'vehicle', 'node', 'shift', 'from', 'to'].some(
    (name) => address.get(name) !== undefined,
  );

  return (
    <div className="row fields filters">
      <SelectField
        label="Origin"
        value={filter.origin!}
        options={ORIGINS.map((origin) => [origin, sentenceCase(origin)])}
        onChange={(origin) => change('origin', origin)}
      />
      {choice(
        'kind',
        'Kind',
        KINDS.map((kind) => [kind, conflictName(kind)]),
      )}
      {choice('vehicle', 'Vehicle', names(network.vehicles, [filter.vehicleId]))}
      {choice('node', 'Place', names(network.nodes, [filter.node, ...pastNodes]))}
      {choice(
        'shift',
        'Shift',
        shifts.filter(({ isRehearsal }) => !isRehearsal).map((shift) => [shift.id, shiftName(shift, clock)]),
      )}
      {day('from', 'First day')}
      {day('to', 'Last day')}
      {isFiltered && (
        <Link className="button" href={paths.history(network.id)}>
          Clear
        </Link>
      )}
    </div>
  );
}
