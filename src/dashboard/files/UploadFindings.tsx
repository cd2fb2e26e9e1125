import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { asFaults, FaultList } from '../ui/FaultList';
import { Panel, Scroll } from '../ui/Panel';
import { Empty } from '../ui/states';
import { counted } from '../ui/words';
import { ChangeList } from './Changes';
import { withOffer } from './offers';
import type { UploadPreview, ChosenFiles } from './operations';

export function effectsOf({ shiftEffects, leftBehind }: UploadPreview): string[] {
  return [...shiftEffects, ...leftBehind.map(({ message }) => message)];
}

export function UploadFindings({
  preview,
  onChange,
}: {
  preview: UploadPreview;
  onChange: (options: Partial<ChosenFiles>) => void;
}): ReactNode {
  const { faults, missing, warnings, units, changes, joins, joinCount } = preview;
  const effects = effectsOf(preview);
  const heading = (
    <h2 aria-live="polite">
      {faults.length > 0 ? `${counted(faults.length, 'fault')} to mend first` : 'Ready to import'}
    </h2>
  );
  const unlisted =
    joinCount > joins.length ? [{ message: `And ${counted(joinCount - joins.length, 'more join')}.` }] : [];
  const offering = (weight: 'fault' | 'warning', findings: UploadPreview['faults']): ReactNode => {
    const all = findings.map((finding) => ({ ...finding, ...withOffer(finding.message) }));
    const action = (index: number): ReactNode => {
      const { name, options } = all[index].offer ?? {};
      return (
        options && (
          <button className="button small" onClick={() => onChange(options)}>
            {name}
          </button>
        )
      );
    };
    return <FaultList weight={weight} faults={all} action={action} />;
  };
  return (
    <Panel title="Findings" heading={heading} className="grow upload-findings">
      {[faults, missing, warnings, units, changes, joins, effects].every(({ length }) => length === 0) ? (
        <Empty icon={CircleCheck} title="Nothing is wrong or missing" />
      ) : (
        <Scroll label="List of findings">
          {offering('fault', faults)}
          <FaultList weight="warning" faults={asFaults(effects, 'On importing')} />
          {offering('warning', warnings)}
          <FaultList weight="note" faults={units.map(({ file, message }) => ({ message, place: file }))} />
          <ChangeList changes={changes} />
          <FaultList weight="warning" faults={asFaults(missing, 'Needed before planning')} />
          <FaultList weight="note" faults={[...joins, ...unlisted]} />
        </Scroll>
      )}
    </Panel>
  );
}
