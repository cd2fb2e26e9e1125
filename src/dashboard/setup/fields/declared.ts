// How a declared field is named, shown and read. Nothing here knows any one field, so a new one needs no edit.
import type { Path } from '../../../model/fault';
import { LIST_FIELDS, SCENARIO_FIELDS } from '../../../model/fields/scenario';
import { UNIT_SIGNS, type Field, type Fields, type Value } from '../../../model/fields/types';
import { NODE_SYMBOLS } from '../../../model/geometry/map-sheet';
import {
  durationText,
  isAmbiguousNumber,
  momentText,
  readDuration,
  readMoment,
  readNumber,
  readTimeOfDay,
  timeOfDayText,
} from '../../ui/typed';
import { sentenceCase } from '../../ui/words';
import type { ScenarioDraft, DraftList } from '../draft/draft';

export const SCENARIO: Value = { type: 'record', name: 'Scenario', fields: SCENARIO_FIELDS };

export function fieldsOf(list: DraftList): Fields {
  return LIST_FIELDS[list].of.fields;
}

/**
 * A stored scenario has its defaults filled in. One that only repeats another field is left out again, so that it goes
 * on following it: a round trip's end moves with its start.
 */
export function draftOf(content: string): ScenarioDraft {
  const draft = JSON.parse(content) as ScenarioDraft;
  for (const list of Object.keys(LIST_FIELDS) as DraftList[])
    for (const [name, { defaultFrom }] of Object.entries(fieldsOf(list)))
      for (const entry of defaultFrom === undefined ? [] : (draft[list] ?? []))
        if (entry[name] === entry[defaultFrom!]) delete entry[name];
  return draft;
}

/** Times are typed and shown with their units, so their headings have none. */
export function headingOf(field: Field): string {
  const unit = field.type === 'number' && field.unit !== 'seconds' ? field.unit : undefined;
  return unit ? `${field.label} (${UNIT_SIGNS[unit]})` : field.label;
}

export function descriptionOf({ description }: Field): string {
  return description.replace(/`([^`]+)`/g, '“$1”');
}

/** Only where the file's own word would puzzle. */
const CHOICE_NAMES: Partial<Record<string, Partial<Record<string, string>>>> = {
  NodeKind: Object.fromEntries(Object.entries(NODE_SYMBOLS).map(([kind, { name }]) => [kind, name])),
  Lanes: { 1: 'Single lane', 2: 'Two lanes' },
  Leg: { outbound: 'Way in', return: 'Way back' },
  Holding: { none: 'Nowhere', bays: 'In bays and at stops', anywhere: 'At any stop line' },
};

export function choiceName(name: string, choice: string | number): string {
  return CHOICE_NAMES[name]?.[choice] ?? sentenceCase(String(choice));
}

/** The time of day at which the shift starts, in seconds after midnight. */
export function startSecondsOf({ startTime }: ScenarioDraft): number | undefined {
  return typeof startTime === 'string' ? readTimeOfDay(startTime) : undefined;
}

export function shownText(declared: Value, value: unknown, startSeconds?: number): string {
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  if (declared.type !== 'number' || declared.unit !== 'seconds') return String(value);
  return declared.moment ? momentText(value, startSeconds) : durationText(value);
}

/** Text that can't be read is kept as it is, so that nothing typed is lost; `adviceFor` then says what is wrong. */
export function readText(declared: Value, text: string, startSeconds?: number): unknown {
  if (text.trim() === '') return undefined;
  if (declared.type === 'timeOfDay') {
    const seconds = readTimeOfDay(text);
    return seconds === undefined ? text : timeOfDayText(seconds);
  }
  if (declared.type !== 'number') return text;
  if (declared.unit !== 'seconds') return readNumber(text) ?? text;
  return (declared.moment ? readMoment(text, startSeconds) : readDuration(text)) ?? text;
}

export function adviceFor({ unit, moment }: Value & { type: 'number' }, text: string): string {
  if (isAmbiguousNumber(text))
    return `“${text}” could be ${text.replace(',', '.')} or ${text.replace(',', '')}. Type one of those.`;
  if (unit !== 'seconds') return `“${text}” is not a number.`;
  if (!moment) return `“${text}” is not a length of time, such as 90 s, 5 min or 1 h 20 min.`;
  return readTimeOfDay(text) === undefined
    ? `“${text}” is not a time, such as 07:00, or 90 min from the start.`
    : `“${text}” is a time of day, so the shift needs a start time. Give one under Rules.`;
}

/** What is declared at each step of a path, as far as it leads. */
export function declaredAlong(path: Path): (Value | Field)[] {
  const along: (Value | Field)[] = [];
  let declared: Value | undefined = SCENARIO;
  for (const step of path) {
    if (declared.type === 'list') declared = declared.of;
    else
      declared =
        declared.type === 'record' && Object.hasOwn(declared.fields, step)
          ? declared.fields[step]
          : undefined;
    if (!declared) break;
    along.push(declared);
  }
  return along;
}
