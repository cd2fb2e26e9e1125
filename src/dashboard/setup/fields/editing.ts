import { createContext, useContext } from 'react';
import type { NamedList } from '../../../model/edits/rename';
import type { Path } from '../../../model/fault';
import type { Fault } from '../../api/request';
import type { Draft } from '../draft/draft';

/** What Set-up hands to each of its editors. */
export interface Editing {
  draft: Draft;
  faults: Fault[];
  mayEdit: boolean;
  /** Changes to one field that follow each other are undone as one. */
  type: (path: Path, value: unknown) => void;
  set: (path: Path, value: unknown) => void;
  /** Whatever names the entry follows it. */
  rename: (list: NamedList, index: number, id: string) => void;
  replace: (draft: Draft) => void;
}

export const EditingContext = createContext<Editing | undefined>(undefined);

export function useEditing(): Editing {
  return useContext(EditingContext)!;
}
