import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { nounOf } from '../../../model/edits/editable';
import type { Path } from '../../../model/fault';
import type { Field } from '../../../model/fields/types';
import { IconButton } from '../../ui/IconButton';
import { Table, type TableColumn } from '../../ui/Table';
import { withValue } from '../draft/draft';
import { fieldsOf } from '../fields/declared';
import { EditingContext, useEditing } from '../fields/editing';
import { FieldInput } from '../fields/FieldInput';
import { JOB_LISTS } from './jobs';
import type { Pattern, PatternStep } from './patterns';

const NAME: Field = { type: 'text', label: 'Step', description: 'The first word of its id.' };
const CLOSES_WITHIN: Field = {
  type: 'number',
  least: 0,
  label: 'Closes within (m)',
  whenEmpty: 'nothing',
  description: 'It closes every segment that comes this near the face, by road.',
};

/** What changes from round to round. Every other field can be edited once the round is added. */
export function StepTable({
  pattern,
  onChange,
}: {
  pattern: Pattern;
  onChange: (pattern: Pattern) => void;
}): ReactNode {
  const editing = useEditing();
  const { steps } = pattern;
  const set = (path: Path, value: unknown): void => {
    const next = withValue(pattern, path, value);
    onChange(
      path[2] === 'closesWithinMeters'
        ? withValue(next, ['steps', path[1], 'entry', 'closes'], undefined)
        : next,
    );
  };
  const input = (field: Field, index: number, ...path: Path): ReactNode => (
    <FieldInput
      field={field}
      path={['steps', index, ...path]}
      label={`${field.label} of step ${index + 1}`}
    />
  );
  const column = (name: string, ...fieldNames: string[]): TableColumn<PatternStep> => ({
    name,
    cell: ({ list, entry }, index) => {
      const found = fieldNames.find((each) => each in fieldsOf(list));
      const isInStops = found === 'dwellSeconds' && entry.stops !== undefined;
      return found && !isInStops && input(fieldsOf(list)[found], index, 'entry', found);
    },
  });
  return (
    <EditingContext value={{ ...editing, draft: { ...pattern }, faults: [], set, type: set }}>
      <Table
        label="Steps of the round"
        rows={steps}
        columns={[
          { name: 'Step', cell: (_, index) => input(NAME, index, 'name') },
          column('Vehicle', 'vehicle', 'kind'),
          column('Quantity', 'quantity'),
          column('Time at the face', 'dwellSeconds', 'durationSeconds'),
          {
            name: 'Ends at, or closes within (m)',
            cell: ({ list }, index) =>
              list === 'activities'
                ? input(CLOSES_WITHIN, index, 'closesWithinMeters')
                : input(fieldsOf(list).to, index, 'entry', 'to'),
          },
          {
            name: 'Remove',
            kind: 'actions',
            cell: (_, index) => (
              <IconButton
                icon={Trash2}
                label={`Remove step ${index + 1}`}
                onClick={() => set(['steps'], steps.toSpliced(index, 1))}
              />
            ),
          },
        ]}
      />
      <div className="row">
        {JOB_LISTS.map((list) => (
          <button
            key={list}
            className="button small"
            onClick={() => set(['steps'], [...steps, { name: '', list, entry: {} }])}
          >
            <Plus /> Step: {nounOf(list)}
          </button>
        ))}
      </div>
    </EditingContext>
  );
}
