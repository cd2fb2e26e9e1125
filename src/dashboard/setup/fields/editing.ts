import { createContext, useContext } from 'react';
import type { NamedList } from '../../../model/edits/rename';
import type { Path } from '../../../model/fault';
import type { UserError } from '../../api/request';
import type { ScenarioDraft } from '../draft/draft';

/** What Set-up hands to each of its editors. */
export interface Editing {
  draft: ScenarioDraft;
  faults: UserError[];
  mayEdit: boolean;
  /** Changes to one field that follow each other are undone as one. */
  type: (path: Path, value: unknown) => void;
  set: (path: Path, value: unknown) => void;
  /** Whatever names the entry follows it. */
  rename: (list: NamedList, index: number, id: string) => void;
  replace: (draft: ScenarioDraft) => void;
}

export const EditingContext = createContext<Editing | undefined>(undefined);

export function useEditing(): Editing {
  return useContext(EditingContext)!;
}
