import { useMemo, type ReactNode } from 'react';
import { changesBetween } from '../../../model/edits/changes';
import { withRenames } from '../../../model/edits/rename';
import { save } from '../../files/download';
import { asFaults, FaultList } from '../../ui/FaultList';
import { Panel, Scroll } from '../../ui/Panel';
import { draftOf } from '../fields/declared';
import { placeOf } from '../fields/faults';
import type { EditableDraft } from './draft';
import { merge } from './merge';
import type { Drafting, StoredScenario } from './use-draft';

/** Someone else has saved since the editing began. Each way on changes only the draft, so it can be looked at, and undone. */
export function Clash({ drafting, stored }: { drafting: Drafting; stored: StoredScenario }): ReactNode {
  const { base, draft, renames, change } = drafting;
  const { id, version, content } = stored;
  const { merged, theirChanges, stillRenamed } = useMemo(() => {
    const [was, theirs] = [base.content, content].map((text) => draftOf(text) as EditableDraft);
    const has = (list: keyof EditableDraft, name: string): boolean =>
      (theirs[list] as { id: string }[] | undefined)?.some((entry) => entry.id === name) ?? false;
    const stillRenamed = renames.filter(
      ({ list, from, to }) =>
        has(list, from) &&
        (!has(list, to) || renames.some((other) => other.list === list && other.from === to)),
    );
    return {
      stillRenamed,
      merged: merge(withRenames(was, renames), draft, withRenames(theirs, stillRenamed)),
      theirChanges: changesBetween(was, theirs).map(({ message }) => message),
    };
  }, [base, content, draft, renames]);
  const rebase = { base: { id, version, content }, renames: stillRenamed };
  const heading = (
    <h2>
      <span role="alert">Version {version} was saved while you were editing</span>
    </h2>
  );
  return (
    <Panel title="Clash" heading={heading} className="findings">
      <div className="row list-tools">
        <button className="button primary" onClick={() => change({ ...rebase, draft: merged.draft })}>
          Combine both
        </button>
        <button className="button" onClick={() => change(rebase)}>
          Keep only mine
        </button>
        <button className="button" onClick={drafting.discard}>
          Keep only theirs
        </button>
        <button
          className="button"
          onClick={() => save('unsaved-scenario.json', new Blob([JSON.stringify(draft, undefined, 2)]))}
        >
          Download mine
        </button>
      </div>
      <Scroll label="What the other version changes">
        <FaultList
          weight="warning"
          faults={merged.clashes.map((path) => ({
            message: 'You both changed this. Combining takes yours.',
            place: placeOf(draft, path),
          }))}
        />
        <FaultList weight="note" faults={asFaults(theirChanges)} />
      </Scroll>
    </Panel>
  );
}
