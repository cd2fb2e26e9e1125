import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges, isEnumType, isInputObjectType, isObjectType } from 'graphql';
import { aditSchema, schemaText } from '../../src/api/graphql/schema';
import { root } from '../support/examples';

test('schema.graphql is what `npm run schema` writes', () => {
  expect(readFileSync(join(root, 'schema.graphql'), 'utf8')).toBe(schemaText());
});

test('every type, field and enum value has a description', () => {
  const types = Object.values(aditSchema().getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const bare = types.flatMap((type) => {
    const hasFields = isObjectType(type) || isInputObjectType(type);
    const members = hasFields ? Object.values(type.getFields()) : isEnumType(type) ? type.getValues() : [];
    return [
      ...(type.description ? [] : [type.name]),
      ...members.filter(({ description }) => !description).map(({ name }) => `${type.name}.${name}`),
    ];
  });
  expect(bare).toEqual([]);
});

test('nothing that release 0.1.0 offered is broken', () => {
  const released = buildSchema(readFileSync(join(root, 'test/api/released/0.1.0.graphql'), 'utf8'));
  expect(findBreakingChanges(released, buildSchema(schemaText()))).toEqual([]);
});
