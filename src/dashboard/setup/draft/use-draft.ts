// Unsaved changes last as long as the tab, so that a reload or a look at another view loses none. They belong to the
// key that made them: whoever signs in next sees the stored scenario.
import { useMemo } from 'react';
import type { Rename } from '../../../model/edits/rename';
import { useCaller, useMayControl } from '../../api/caller';
import { ValueStore, useStore } from '../../api/store';
import { draftOf } from '../fields/declared';
import type { ScenarioDraft } from './draft';

const MOST_UNDO_STEPS = 200;

export interface StoredScenario {
  id: string;
  version: number;
  content: string;
}

export interface UnsavedEdit {
  /** The stored scenario that the editing began on. */
  base: StoredScenario;
  draft: ScenarioDraft;
  /** From each id in `base` to the one in `draft`. */
  renames: Rename[];
}

interface History {
  /** Null where nothing is changed. */
  edit: UnsavedEdit | null;
  past: (UnsavedEdit | null)[];
  future: (UnsavedEdit | null)[];
  /** What is being typed into, so that a word is undone as one. */
  typing?: string;
}

export interface Drafting extends UnsavedEdit {
  isChanged: boolean;
  change: (changes: Partial<UnsavedEdit>, typing?: string) => void;
  /** Can be undone. */
  discard: () => void;
  /** After saving, there is nothing to go back to. */
  forget: () => void;
  undo?: () => void;
  redo?: () => void;
}

const histories = new Map<string, ValueStore<History>>();

function historyOf(name: string): ValueStore<History> {
  if (histories.has(name)) return histories.get(name)!;
  const stored = JSON.parse(sessionStorage.getItem(name) ?? 'null') as UnsavedEdit | null;
  const history = new ValueStore<History>({ edit: stored, past: stored ? [null] : [], future: [] });
  history.subscribe(() => {
    const { edit } = history.get();
    sessionStorage.removeItem(name);
    try {
      if (edit) sessionStorage.setItem(name, JSON.stringify(edit));
    } catch {
      // Too large for the browser's storage. It can still be edited and saved.
    }
  });
  histories.set(name, history);
  return history;
}

function useHistory(scenarioId: string): ValueStore<History> {
  return historyOf(`adit.draft.${useCaller().data?.caller.keyId ?? 'built-in'}.${scenarioId}`);
}

export function useHasUnsavedChanges(scenarioId: string): boolean {
  return useStore(useHistory(scenarioId)).edit !== null;
}

export function useDraft({ id, version, content }: StoredScenario): Drafting {
  const mayControl = useMayControl();
  const history = useHistory(id);
  const { edit, past, future, typing } = useStore(history);
  const unchanged = useMemo(
    (): UnsavedEdit => ({ base: { id, version, content }, draft: draftOf(content), renames: [] }),
    [id, version, content],
  );
  const step = (next: UnsavedEdit | null, nextTyping?: string): void => {
    if (!mayControl) return;
    const goesOn = nextTyping !== undefined && nextTyping === typing;
    history.set({
      edit: next,
      past: goesOn ? past : [...past.slice(1 - MOST_UNDO_STEPS), edit],
      future: [],
      typing: nextTyping,
    });
  };
  const undo = (): void =>
    history.set({ edit: past.at(-1)!, past: past.slice(0, -1), future: [edit, ...future] });
  const redo = (): void => history.set({ edit: future[0], past: [...past, edit], future: future.slice(1) });
  return {
    ...(edit ?? unchanged),
    isChanged: edit !== null,
    change: (changes, nextTyping) => step({ ...(edit ?? unchanged), ...changes }, nextTyping),
    discard: () => step(null),
    forget: () => history.set({ edit: null, past: [], future: [] }),
    undo: past.length > 0 ? undo : undefined,
    redo: future.length > 0 ? redo : undefined,
  };
}
