// What the migrations lack of the Prisma schema, as SQL. Uses Prisma's WebAssembly engine, which needs no download.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { migrate, readMigrations } from '../dist/store/migrate.js';
import { createPool } from '../dist/store/pool.js';
import { filesUnder, root } from './steps.mjs';

const CATALOGUE_CHAR = 18;
const TEXT = 25;

/** Prisma's adapter refuses the type "char", which Postgres's catalogue is full of and the engine needs. */
function catalogueAdapter(pool) {
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    adapter.queryRaw = async (query) => {
      const result = await adapter.performIO(query);
      const isChar = result.fields.map((field) => field.dataTypeID === CATALOGUE_CHAR);
      const fields = result.fields.map((field, at) => (isChar[at] ? { ...field, dataTypeID: TEXT } : field));
      const answered = { performIO: () => ({ ...result, fields }) };
      const { columnTypes, ...rest } = await Object.getPrototypeOf(adapter).queryRaw.call(answered, query);
      return {
        ...rest,
        columnTypes: columnTypes.map((type, at) => (isChar[at] ? ColumnTypeEnum.Character : type)),
      };
    };
    return adapter;
  };
  return factory;
}

async function startEngine(pool, files) {
  const wasm = readFileSync(join(root, 'node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm'));
  const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': bindings });
  globalThis.PRISMA_WASM_PANIC_REGISTRY = { set_message: (message) => console.error(message) };
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();

  const datamodels = files.map(({ path, content }) => [path, content]);
  return bindings.SchemaEngine.new(
    { datamodels },
    () => {},
    bindMigrationAwareSqlAdapterFactory(catalogueAdapter(pool)),
  );
}

/** A migration lists the tables, indexes and constraints that Prisma can't describe: `-- Outside Prisma: a, b`. */
function namesOutsidePrisma() {
  return readMigrations()
    .flatMap(({ sql }) => [...sql.matchAll(/^-- Outside Prisma: (.*)$/gm)])
    .flatMap(([, names]) => names.split(',').map((name) => name.trim()));
}

/** Migrates the database, and gives the statements that would then make it match the schema. */
export async function schemaDrift(url) {
  const files = filesUnder('prisma')
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(join(root, path), 'utf8') }));
  const pool = createPool(url);
  try {
    await migrate(pool);
    const engine = await startEngine(pool, files);
    const { stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: root },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: null,
      filters: { externalTables: [], externalEnums: [] },
    });
    const outside = namesOutsidePrisma();
    return stdout
      .split(/(?<=;)\n\n+/)
      .map((statement) => statement.trim())
      .filter(
        (statement) => statement.includes(';') && !outside.some((name) => statement.includes(`"${name}"`)),
      );
  } finally {
    await pool.end();
  }
}
