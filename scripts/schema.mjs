// Writes schema.graphql from the resolvers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { schemaText } from '../dist/api/graphql/schema.js';
import { root } from './steps.mjs';

writeFileSync(join(root, 'schema.graphql'), schemaText());
