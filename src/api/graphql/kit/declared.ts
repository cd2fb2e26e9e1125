// GraphQL types that follow from the model's declaration of its fields.
import { Field, Float, ID, InputType, Int, ObjectType, type ClassType } from 'type-graphql';
import {
  isAlwaysThere,
  type Field as Declared,
  type Fields,
  type RecordValue,
  type Value,
} from '../../../model/fields/types';
import { enumOf } from './enums';
import { CHOICE_MEANINGS, TYPE_MEANINGS } from './meanings';

export type Side = 'output' | 'input';

/** By their names in the schema. */
const made = new Map<string, object>();

function once<Type extends object>(name: string, make: () => Type): Type {
  if (!made.has(name)) made.set(name, make());
  return made.get(name) as Type;
}

/**
 * Gives a class these fields. In an input, defaults and ranges are left to the model, so that a field that is left out
 * is as one left out of a scenario file.
 */
export function declareFields(target: { prototype: object }, side: Side, fields: Fields): void {
  for (const [name, field] of Object.entries(fields)) {
    const type = typeOf(field, side, field.description);
    const nullable = side === 'input' ? !field.required : !isAlwaysThere(field);
    Field(() => type, { nullable, description: describe(field, nullable) })(target.prototype, name);
  }
}

export function omit(fields: Fields, names: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

/** The type `Name`, or the input `NameInput`. */
export function recordType(
  { name, fields }: Omit<RecordValue, 'type'>,
  side: Side,
  usedFor?: string,
): ClassType {
  const typeName = side === 'input' ? `${name}Input` : name;
  return once(typeName, () => {
    const type = class {};
    declareFields(type, side, fields);
    (side === 'input' ? InputType : ObjectType)(typeName, { description: TYPE_MEANINGS[name] ?? usedFor })(
      type,
    );
    return type;
  });
}

export function choiceType(
  { name, choices }: { name: string; choices: readonly (string | number)[] },
  usedFor = '',
): object {
  if (typeof choices[0] === 'number') return Int;
  return once(name, () => {
    const meanings = choices.map((choice): [string, string] => [
      String(choice),
      CHOICE_MEANINGS[name]?.[choice] ?? `\`${choice}\` in a scenario file.`,
    ]);
    return enumOf(name, TYPE_MEANINGS[name] ?? usedFor, Object.fromEntries(meanings));
  });
}

function typeOf(value: Value, side: Side, usedFor: string): object {
  switch (value.type) {
    case 'id':
      return ID;
    case 'text':
    case 'timeZone':
    case 'timeOfDay':
      return String;
    case 'flag':
      return Boolean;
    case 'number':
      return value.whole ? Int : Float;
    case 'choice':
      return choiceType(value, usedFor);
    case 'record':
      return recordType(value, side, usedFor);
    case 'list':
      return [typeOf(value.of, side, usedFor)];
  }
}

function describe({ description, whenEmpty, default: byDefault }: Declared, nullable: boolean): string {
  const meaning = whenEmpty ?? (typeof byDefault === 'object' ? undefined : JSON.stringify(byDefault));
  return nullable && meaning !== undefined ? `${description} If null: ${meaning}.` : description;
}
