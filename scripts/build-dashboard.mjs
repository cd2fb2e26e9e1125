// The dashboard's two build steps. The bundle doesn't need the types, so a change to the schema leaves it alone.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, root, step } from './steps.mjs';

const folder = 'src/dashboard';

await step(
  {
    title: "Generating the dashboard's types",
    inputs: ['schema.graphql'],
    stamp: `${folder}/generated/stamp`,
  },
  async () => {
    const { buildSchema, introspectionFromSchema } = await import('graphql');
    const { minifyIntrospection, outputIntrospectionFile } = await import('@gql.tada/internal');
    const schema = buildSchema(readFileSync(join(root, 'schema.graphql'), 'utf8'));
    const introspection = minifyIntrospection(introspectionFromSchema(schema));
    mkdirSync(join(root, folder, 'generated'), { recursive: true });
    writeFileSync(
      join(root, folder, 'generated/schema.d.ts'),
      outputIntrospectionFile(introspection, { fileType: '.d.ts', shouldPreprocess: true }),
    );
  },
);

await step(
  {
    title: 'Bundling the dashboard',
    inputs: [folder, 'src/model']
      .flatMap(filesUnder)
      .filter((file) => !file.startsWith(`${folder}/generated/`)),
    stamp: 'dist/dashboard/.stamp',
  },
  async () => {
    // Under any other value, which a test runner or a shell may have set, React's slow development build is bundled.
    process.env.NODE_ENV = 'production';
    const { build } = await import('vite');
    await build({
      root: join(root, folder),
      configFile: false,
      logLevel: 'warn',
      build: {
        outDir: join(root, 'dist/dashboard'),
        emptyOutDir: true,
        // The content security policy allows no font from a data: address.
        assetsInlineLimit: 0,
        // One bundle, so that every view still opens when the connection is lost or the server is upgraded.
        chunkSizeWarningLimit: 1000,
        reportCompressedSize: false,
        // Libraries say "use client" for React's server rendering, which is not used.
        rolldownOptions: { checks: { moduleLevelDirective: false, pluginTimings: false } },
        license: { fileName: 'licenses.md' },
      },
    });
  },
);
