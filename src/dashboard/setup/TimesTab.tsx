import type { ReactNode } from 'react';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { isFarFromPlan, LEARNED_LISTS, LearnedTable } from '../learning/LearnedTables';
import { ACCEPT_LEARNED_TIMES, LEARNED_TIMES } from '../learning/operations';
import { useAddress } from '../ui/address';
import { CheckField, SelectField } from '../ui/Field';
import { Empty, Pending } from '../ui/states';
import { counted, quantity } from '../ui/words';
import { useEditing } from './fields/editing';
import { MarkLayer } from './map/MarkLayer';
import { Split, type TabProps } from './Split';

const SHIFT_COUNTS = [5, 20, 100].map((count) => [count, `${count} shifts`] as const);

/** Driving times and dwells as history shows them, beside the set ones. */
export function TimesTab({ isChanged, ...tab }: TabProps & { isChanged: boolean }): ReactNode {
  const address = useAddress();
  const { mayEdit } = useEditing();
  const [list] = LEARNED_LISTS.find(([name]) => name === address.get('list')) ?? LEARNED_LISTS[0];
  const [lastShifts] =
    SHIFT_COUNTS.find(([count]) => String(count) === address.get('shifts')) ?? SHIFT_COUNTS[1];
  const input = { networkId: tab.networkId, lastShifts, withSimulated: address.get('simulated') === 'yes' };
  const query = useQuery(LEARNED_TIMES, { input });
  const accept = useAction(() => mutate(ACCEPT_LEARNED_TIMES, { input }));
  const learned = query.data?.learnedTimes;
  const rows = learned ? [...learned.paces, ...learned.dwells] : [];
  const hasEnough = rows.some(({ isEnough }) => isEnough);
  const far = (learned?.roads ?? []).filter(
    (road) => isFarFromPlan(road) && tab.network.between(road.from, road.to),
  );

  return (
    <Split
      {...tab}
      hint={far.length > 0 && 'Marked roads are driven 10% or more off the plan'}
      map={{ children: <MarkLayer look="warning" segments={far} /> }}
    >
      <div className="row list-tools">
        <SelectField
          inline
          label="Show"
          value={list}
          options={LEARNED_LISTS}
          onChange={(name) => address.set({ list: name })}
        />
        <SelectField
          inline
          label="From the last"
          value={lastShifts}
          options={SHIFT_COUNTS}
          onChange={(count) => address.set({ shifts: String(count) })}
        />
        <CheckField
          label="Rehearsals too"
          checked={input.withSimulated}
          onChange={({ target }) => address.set({ simulated: target.checked ? 'yes' : undefined })}
        />
        {mayEdit && (
          <button
            className="button primary push"
            disabled={!learned?.isNew || isChanged || accept.isPending || query.isFetching}
            onClick={() => accept.mutate()}
          >
            Accept these times
          </button>
        )}
      </div>
      {!learned && <Pending of={query} />}
      {learned && rows.length === 0 && (
        <Empty title="Nothing has been measured yet">
          Times are learned from shifts, wherever a vehicle drove or loaded with nothing in its way.
          {learned.hindered > 0 &&
            ` So far all ${quantity(learned.hindered)} drives and dwells were left out.`}
        </Empty>
      )}
      {learned && rows.length > 0 && (
        <>
          <p className="list-tools muted" role="status">
            From {counted(learned.shiftCount, 'shift')}. Left out: {quantity(learned.hindered)} held or not
            fully seen, and {quantity(learned.unbelievable)} too far from the rest.{' '}
            {hasEnough && !learned.isNew && 'These times are accepted, and new plans use them. '}
            {learned.isNew && isChanged && 'Save or discard your changes before accepting. '}
            {accept.data?.network && `They are in version ${accept.data.network.version} of the site. `}
            {accept.data?.shiftEffects?.at(0)}
          </p>
          <LearnedTable key={list} learned={learned} list={list} />
        </>
      )}
    </Split>
  );
}
