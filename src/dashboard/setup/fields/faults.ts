// Faults of a draft, in the words of the screen rather than those of the file.
import { nounOf } from '../../../model/edits/editable';
import type { Path } from '../../../model/fault';
import type { Field, Value } from '../../../model/fields/types';
import type { UserError } from '../../api/request';
import { sentenceCase } from '../../ui/words';
import { entryName, isEntry, isListName, valueAt, withValue, type ScenarioDraft } from '../draft/draft';
import { adviceFor, declaredAlong, readText, SCENARIO, startSecondsOf } from './declared';

/** Reads again what was kept as text, since "07:00" has a meaning once the shift has a start time. */
export function settle(draft: ScenarioDraft): { draft: ScenarioDraft; faults: UserError[] } {
  const startSeconds = startSecondsOf(draft);
  const settled = { draft, faults: [] as UserError[] };
  const visit = (declared: Value, value: unknown, path: Path): void => {
    if (declared.type === 'list' && Array.isArray(value)) {
      value.forEach((item, at) => visit(declared.of, item, [...path, at]));
    } else if (declared.type === 'record' && isEntry(value)) {
      for (const [name, field] of Object.entries(declared.fields))
        if (value[name] !== undefined && typeof value[name] !== 'number')
          visit(field, value[name], [...path, name]);
    } else if (declared.type === 'number' && typeof value === 'string') {
      const read = readText(declared, value, startSeconds);
      if (typeof read === 'string')
        settled.faults.push({ message: adviceFor(declared, value), path: path.map(String) });
      else settled.draft = withValue(settled.draft, path, read);
    }
  };
  visit(SCENARIO, draft, []);
  return settled;
}

export function hasFaultAt(faults: UserError[], path: Path): boolean {
  return faults.some((fault) => path.every((step, depth) => fault.path[depth] === String(step)));
}

/** `Trip crew-1 › Stops › 2 › Dwell` */
export function placeOf(draft: ScenarioDraft, path: Path): string {
  const names = declaredAlong(path).map((declared, depth) =>
    'label' in declared ? declared.label : String(Number(path[depth]) + 1),
  );
  if (!isListName(path[0]) || path.length < 2) return names.join(' › ');
  const entry = valueAt(draft, path.slice(0, 2));
  const name = isEntry(entry) ? entryName(entry) : path[1];
  return [`${sentenceCase(nounOf(path[0]))} ${name}`, ...names.slice(2)].join(' › ');
}

export function describeFault(draft: ScenarioDraft, { message, path }: UserError): UserError {
  const fields = new Map<string, Field>(
    [SCENARIO, ...declaredAlong(path)].flatMap((each) =>
      each.type === 'record' ? Object.entries(each.fields) : [],
    ),
  );
  // The user's own text is quoted in messages too, and may happen to be a field's name.
  const own = valueAt(draft, path);
  const relabel = (quoted: string, name: string): string =>
    name !== own && fields.has(name) ? `“${fields.get(name)!.label}”` : quoted;
  return { path, message: message.replace(/"(\w+)"/g, relabel), place: placeOf(draft, path) };
}
