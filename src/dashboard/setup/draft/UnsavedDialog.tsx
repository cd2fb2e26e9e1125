import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../../shell/paths';
import { Dialog } from '../../ui/DialogButton';
import { asFaults, FaultList } from '../../ui/FaultList';
import { CheckField } from '../../ui/Field';
import { effectsOfSaving, saveEdit, useCheck } from './save';
import type { Drafting } from './use-draft';

interface Props {
  drafting: Drafting;
  /** Starts the search. */
  next: () => Promise<void>;
  onClose: () => void;
}

/** A search plans the stored scenario, so unsaved changes are first saved, or knowingly left out. */
export function UnsavedDialog({ drafting, next, onClose }: Props): ReactNode {
  const [saves, setSaves] = useState(true);
  const { faults = [], effects = [] } = useCheck(drafting, saves && drafting.isChanged) ?? {};
  const submit = async (): Promise<void> => {
    if (saves && drafting.isChanged) {
      if ((await effectsOfSaving(drafting)).length > effects.length)
        throw new Error('Read what saving will do, and then go on.');
      await saveEdit(drafting);
      drafting.forget();
    }
    await next();
  };
  return (
    <Dialog
      title="Set-up has unsaved changes"
      action={saves ? 'Save and find plans' : 'Find plans without them'}
      onSubmit={submit}
      onClose={onClose}
    >
      <CheckField
        label="Save them first"
        checked={saves}
        onChange={({ target }) => setSaves(target.checked)}
      />
      <FaultList weight="fault" faults={faults} />
      <FaultList weight="warning" faults={asFaults(effects)} />
      <Link href={paths.setup(drafting.base.id)}>Look at them in Set-up</Link>
    </Dialog>
  );
}
