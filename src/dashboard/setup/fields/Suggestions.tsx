// The ids and zones that a text field offers as it is typed into.
import { memo, type ReactNode } from 'react';
import type { Value } from '../../../model/fields/types';
import { entryName, type ScenarioDraft, type DraftEntry } from '../draft/draft';

const TIME_ZONES = Intl.supportedValuesOf('timeZone').map((id) => ({ id }));

/** The id of a field's `<datalist>`, if it has one. */
export function suggestionsFor(declared: Value): string | undefined {
  const subject = declared.type === 'id' ? declared.refersTo : declared.type === 'timeZone' && declared.type;
  return subject ? `suggestions-${subject}` : undefined;
}

export function Suggestions({
  draft: { nodes, vehicles, trips, demands, activities },
}: {
  draft: ScenarioDraft;
}): ReactNode {
  const isPlain = ({ kind = 'plain' }: DraftEntry): number => Number(kind === 'plain');
  return (
    <>
      <Options subject="node" entries={nodes?.toSorted((a, b) => isPlain(a) - isPlain(b))} />
      <Options subject="vehicle" entries={vehicles} />
      <Options subject="job" entries={[activities, demands, trips].flatMap((list) => list ?? [])} />
      <Options subject="timeZone" entries={TIME_ZONES} />
    </>
  );
}

const Options = memo(function Options({
  subject,
  entries = [],
}: {
  subject: string;
  entries?: DraftEntry[];
}): ReactNode {
  return (
    <datalist id={`suggestions-${subject}`}>
      {entries.map((entry, index) => (
        <option key={index} value={entryName(entry)} />
      ))}
    </datalist>
  );
});
