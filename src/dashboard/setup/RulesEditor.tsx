import type { ReactNode } from 'react';
import { Scroll } from '../ui/Panel';
import { valueAt } from './draft';
import { FieldInput } from './FieldInput';
import { RULE_GROUPS } from './fields';
import { hasFaultAt, type EditorProps } from './ListEditor';

export function RulesEditor({ draft, faults, onChange }: EditorProps): ReactNode {
  return (
    <Scroll label="Rules">
      {Object.entries(RULE_GROUPS).map(([group, fields]) => (
        <div key={group} className="rule-group" role="group" aria-label={group}>
          <h2>{group}</h2>
          {fields.map((field) => (
            <label key={field.name} className="field">
              <span>{field.name}</span>
              <FieldInput
                field={field}
                label={field.name}
                value={valueAt(draft, field.path)}
                isFaulty={hasFaultAt(faults, field.path)}
                onChange={(value) => onChange(field.path, value)}
              />
            </label>
          ))}
        </div>
      ))}
    </Scroll>
  );
}
