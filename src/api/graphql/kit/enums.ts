import { registerEnumType } from 'type-graphql';

/** A GraphQL enum for one of the model's unions: `headOn` is `HEAD_ON` to clients, and stays `headOn` in resolvers. */
export function enumOf<Value extends string>(
  name: string,
  description: string,
  meanings: Record<Value, string>,
): Record<string, Value> {
  const values = Object.keys(meanings) as Value[];
  const nameOf = (value: string): string =>
    value
      .replace(/([a-z])([A-Z])/g, '$1_$2')
      .replaceAll('-', '_')
      .toUpperCase();
  const type = Object.fromEntries(values.map((value) => [nameOf(value), value]));
  const valuesConfig = Object.fromEntries(
    values.map((value) => [nameOf(value), { description: meanings[value] }]),
  );
  registerEnumType(type, { name, description, valuesConfig });
  return type;
}
