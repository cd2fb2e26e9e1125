// Each folder of src/ imports only from those before it. The dashboard stands apart: it knows only schema.graphql and the model.
const PURE = ['model', 'planning', 'dispatch', 'tracking', 'simulation', 'analysis', 'studies'];
const LAYERS = [...PURE, 'threads', 'formats', 'store', 'services', 'api', 'cli'];

const folders = (names) => `^src/(${names.join('|')})/`;

module.exports = {
  forbidden: [
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: folders([layer]) },
      to: { path: '^src/', pathNot: folders(LAYERS.slice(0, index + 1)) },
    })),
    { name: 'no-circles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'pure-layers-do-no-io',
      severity: 'error',
      from: { path: folders(PURE) },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'library-needs-no-database',
      severity: 'error',
      from: { path: '^src/index\\.ts$' },
      to: { path: folders(['store', 'services', 'api', 'cli']) },
    },
    {
      name: 'dashboard-stands-apart',
      severity: 'error',
      from: { path: '^src/dashboard/' },
      to: { path: '^src/', pathNot: folders(['dashboard', 'model']) },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src/[^/]+/generated/' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
