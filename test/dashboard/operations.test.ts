import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, NoUnusedFragmentsRule, parse, specifiedRules, validate } from 'graphql';
import { root } from '../support/examples';

// The compiler gives an unknown field the type `unknown`, which is an error only where the field is used.
test("every operation of the dashboard is valid against the server's schema", () => {
  const folder = join(root, 'src/dashboard');
  const texts = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => [...readFileSync(join(folder, file), 'utf8').matchAll(/graphql\(\s*`([^`]+)`/g)])
    .map(([, text]) => text.trim());
  const fragments = texts.filter((text) => text.startsWith('fragment'));
  const operations = texts.filter((text) => !fragments.includes(text));
  const schema = buildSchema(readFileSync(join(root, 'schema.graphql'), 'utf8'));
  const rules = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);
  expect(operations.length).toBeGreaterThan(30);
  expect(
    operations.flatMap((text) => validate(schema, parse([text, ...fragments].join('\n')), rules)).map(String),
  ).toEqual([]);
});
