import { ArrowDown, ArrowLeft, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { nounOf } from '../../../model/edits/editable';
import { useAddress } from '../../ui/address';
import { SelectField } from '../../ui/Field';
import { IconButton } from '../../ui/IconButton';
import { Scroll } from '../../ui/Panel';
import { sentenceCase } from '../../ui/words';
import { entryName, type DraftEntry, type DraftList } from '../draft/draft';
import { fieldsOf } from './declared';
import { useEditing } from './editing';
import { RecordForm } from './RecordForm';
import { formOf, hasTripField, inForm, TRIP_FORMS, type TripForm } from './trip-forms';

/** A segment's ends are changed on the map, where its bends and the closures that name it go with them. */
export function isEditedInForm(list: DraftList, entry: DraftEntry, name: string): boolean {
  if (list === 'segments') return name !== 'from' && name !== 'to';
  return list !== 'trips' || hasTripField(entry, name);
}

export function EntryForm({ list, index }: { list: DraftList; index: number }): ReactNode {
  const { draft, mayEdit, set } = useEditing();
  const entry = draft[list]![index];
  const fields = Object.entries(fieldsOf(list)).filter(([name]) => isEditedInForm(list, entry, name));
  return (
    <RecordForm key={index} fields={Object.fromEntries(fields)} path={[list, index]}>
      {list === 'trips' && mayEdit && (
        <SelectField
          label="Form of the trip"
          value={formOf(entry)}
          options={Object.entries(TRIP_FORMS) as [TripForm, string][]}
          onChange={(form) => set([list, index], inForm(entry, form))}
        />
      )}
    </RecordForm>
  );
}

/** One entry with all of its fields, in place of its list. */
export function EntryEditor({ list, index }: { list: DraftList; index: number }): ReactNode {
  const address = useAddress();
  const { draft, mayEdit, set } = useEditing();
  const entries = draft[list]!;
  const entry = entries[index];
  const sameVehicle = entries.flatMap(({ vehicle }, at) => (vehicle === entry.vehicle ? at : []));
  const swap = (icon: typeof ArrowUp, label: string, other?: number): ReactNode => (
    <IconButton
      {...{ icon, label }}
      data-repeats
      disabled={other === undefined}
      onClick={() => set([list], entries.with(index, entries[other!]).with(other!, entry))}
    />
  );
  return (
    <>
      <div className="row list-tools">
        <button className="button" onClick={() => address.set({ open: undefined })}>
          <ArrowLeft /> All {list}
        </button>
        <h2 className="grow">
          {sentenceCase(nounOf(list))} <bdi>{entryName(entry)}</bdi>
        </h2>
        {list === 'trips' && mayEdit && sameVehicle.length > 1 && (
          <>
            <span className="muted">
              Its vehicle’s trip {sameVehicle.indexOf(index) + 1} of {sameVehicle.length}
            </span>
            {swap(
              ArrowUp,
              'Drive it earlier',
              sameVehicle.findLast((at) => at < index),
            )}
            {swap(
              ArrowDown,
              'Drive it later',
              sameVehicle.find((at) => at > index),
            )}
          </>
        )}
      </div>
      <Scroll label={`Fields of ${entryName(entry)}`}>
        <div className="form">
          <EntryForm list={list} index={index} />
        </div>
      </Scroll>
    </>
  );
}
