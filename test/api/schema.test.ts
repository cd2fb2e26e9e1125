import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges, isEnumType, isInputObjectType, isObjectType } from 'graphql';
import { aditSchema, schemaText } from '../../src/api/graphql/schema';
import { packageVersion } from '../../src/store/package-files';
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

describe('the schemas of the releases', () => {
  const folder = join(root, 'test/api/released');
  const files = readdirSync(folder);

  test('include this one', () => expect(files).toContain(`${packageVersion()}.graphql`));

  test.each(files)('nothing that %s offered is broken', (file) => {
    const released = buildSchema(readFileSync(join(folder, file), 'utf8'));
    expect(findBreakingChanges(released, buildSchema(schemaText()))).toEqual([]);
  });
});
