import { rename as renamed } from '../../../model/edits/rename';
import type { Editing } from '../fields/editing';
import { entryName, withValue, type EditableDraft } from './draft';
import type { Drafting } from './use-draft';

export function editsOf({ base, draft, renames, change }: Drafting): Omit<Editing, 'faults' | 'mayEdit'> {
  return {
    draft,
    type: (path, value) => change({ draft: withValue(draft, path, value) }, path.join()),
    set: (path, value) => change({ draft: withValue(draft, path, value) }),
    replace: (next) => change({ draft: next }),
    rename(list, index, to) {
      const id = entryName(draft[list]![index]);
      const earlier = renames.find((each) => each.list === list && each.to === id);
      const others = renames.filter((each) => each !== earlier && !(each.list === list && each.to === to));
      // An entry that was added in this edit has no past that could follow it.
      const isStored = (): boolean =>
        !renames.some((each) => each.list === list && each.from === id) &&
        ((JSON.parse(base.content) as EditableDraft)[list]?.some((entry) => entry.id === id) ?? false);
      const from = earlier?.from ?? (isStored() ? id : to);
      change(
        {
          draft: renamed(draft as EditableDraft, list, id, to),
          renames: from === to ? others : [...others, { list, from, to }],
        },
        [list, index, 'id'].join(),
      );
    },
  };
}
