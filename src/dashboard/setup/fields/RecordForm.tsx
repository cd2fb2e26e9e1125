import type { ReactNode } from 'react';
import type { Path } from '../../../model/fault';
import type { Fields } from '../../../model/fields/types';
import { valueAt } from '../draft/draft';
import { descriptionOf, headingOf } from './declared';
import { useEditing } from './editing';
import { FieldInput } from './FieldInput';
import { ListInput } from './ListInput';

interface Props {
  fields: Fields;
  path: Path;
  /** Before the first field. */
  children?: ReactNode;
}

/** Every field of a record: its single values first, then its lists and the records within it. */
export function RecordForm({ fields, path, children }: Props): ReactNode {
  const { draft, mayEdit, set } = useEditing();
  const all = Object.entries(fields);
  const singles = all.filter(([, { type }]) => type !== 'list' && type !== 'record');
  return (
    <>
      <div className="form-grid">
        {children}
        {singles.map(([name, field]) => (
          <label key={name} className="field">
            <span>{headingOf(field)}</span>
            <FieldInput field={field} path={[...path, name]} label={headingOf(field)} />
            <small className="muted">{descriptionOf(field)}</small>
          </label>
        ))}
      </div>
      {all.map(([name, field]) => {
        if (field.type !== 'list' && field.type !== 'record') return null;
        const own = [...path, name];
        const isClearable =
          mayEdit && field.type === 'record' && !field.default && valueAt(draft, own) !== undefined;
        return (
          <div key={name} className="form-part" role="group" aria-label={field.label}>
            <div className="row">
              <h2>{field.label}</h2>
              <small className="muted grow">{descriptionOf(field)}</small>
              {isClearable && (
                <button className="button small" onClick={() => set(own, undefined)}>
                  Clear
                </button>
              )}
            </div>
            {field.type === 'list' ? (
              <ListInput field={field} path={own} />
            ) : (
              <RecordForm fields={field.fields} path={own} />
            )}
          </div>
        );
      })}
    </>
  );
}
