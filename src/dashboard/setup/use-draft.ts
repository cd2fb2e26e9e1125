import { useMemo, useState } from 'react';
import type { Draft } from './draft';

interface Edit {
  /** The version of the scenario that the editing began on. */
  version: number;
  draft: Draft;
}

/** Unsaved changes are kept for as long as the tab is open, so that a reload or a look at another view loses none. */
export function useDraft(scenario: { id: string; version: number; content: string }): Edit & {
  isChanged: boolean;
  /** Undefined goes back to the stored scenario. */
  setDraft: (draft?: Draft) => void;
} {
  const storageName = `adit.draft.${scenario.id}`;
  const stored = useMemo(() => JSON.parse(scenario.content) as Draft, [scenario.content]);
  const [edit, setEdit] = useState(
    () => JSON.parse(sessionStorage.getItem(storageName) ?? 'null') as Edit | null,
  );
  const { version, draft } = edit ?? { version: scenario.version, draft: stored };

  const setDraft = (next?: Draft): void => {
    setEdit(next ? { version, draft: next } : null);
    sessionStorage.removeItem(storageName);
    try {
      if (next) sessionStorage.setItem(storageName, JSON.stringify({ version, draft: next }));
    } catch {
      // Too large for the browser's storage. It can still be edited and saved.
    }
  };
  return { version, draft, isChanged: edit !== null, setDraft };
}
