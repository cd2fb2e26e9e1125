import { Redo2, Undo2 } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { RefusedRequest } from '../../api/request';
import { useAction } from '../../api/use-action';
import { Dialog } from '../../ui/DialogButton';
import { asFaults, FaultList } from '../../ui/FaultList';
import { IconButton } from '../../ui/IconButton';
import { counted } from '../../ui/words';
import { effectsOfSaving, saveEdit } from './save';
import type { Drafting } from './use-draft';

interface Props {
  drafting: Drafting;
  /** Reads the stored scenario again. */
  reload: () => Promise<unknown>;
  /** Someone else has saved since the editing began. */
  hasClash: boolean;
  /** So that nothing is typed into a draft that is about to be forgotten. */
  onBusy: (isBusy: boolean) => void;
}

export function SaveBar({ drafting, reload, hasClash, onBusy }: Props): ReactNode {
  const { isChanged, base, undo, redo } = drafting;
  const [effects, setEffects] = useState<string[]>();
  const store = async (): Promise<void> => {
    await saveEdit(drafting).finally(reload);
    drafting.forget();
  };
  const save = useAction(async () => {
    onBusy(true);
    try {
      const found = await effectsOfSaving(drafting);
      if (found.length > 0) setEffects(found);
      else await store();
      return undefined;
    } catch (error) {
      await reload();
      if (error instanceof RefusedRequest) return { draft: drafting.draft, faultCount: error.faults.length };
      throw error;
    } finally {
      onBusy(false);
    }
  });
  const faultCount = save.data?.draft === drafting.draft && !hasClash ? save.data.faultCount : 0;

  // A text field has an undo of its own, and a dialog is not about the draft.
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || save.isPending) return;
    if ((event.target as Element).closest('input:not([type=checkbox]), dialog')) return;
    event.preventDefault();
    (key === 'y' || event.shiftKey ? redo : undo)?.();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  return (
    <div className="row push save-bar">
      <span role="status" className={faultCount > 0 ? 'tag alarm' : isChanged ? 'tag warning' : 'tag'}>
        {isChanged ? 'Not saved' : `Saved, version ${base.version}`}
        {faultCount > 0 && `: ${counted(faultCount, 'fault')}`}
      </span>
      <IconButton icon={Undo2} label="Undo" data-repeats disabled={!undo || save.isPending} onClick={undo} />
      <IconButton icon={Redo2} label="Redo" data-repeats disabled={!redo || save.isPending} onClick={redo} />
      <button className="button" disabled={!isChanged || save.isPending} onClick={drafting.discard}>
        Discard
      </button>
      <button
        className="button primary"
        disabled={!isChanged || save.isPending || hasClash}
        onClick={() => save.mutate()}
      >
        Save
      </button>
      {effects && (
        <Dialog
          title="Saving reaches beyond this scenario"
          action="Save it"
          onSubmit={store}
          onClose={() => setEffects(undefined)}
        >
          <FaultList weight="warning" faults={asFaults(effects)} />
        </Dialog>
      )}
    </div>
  );
}
