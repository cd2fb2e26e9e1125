module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  globalSetup: '<rootDir>/test/support/global-setup.mjs',
  globalTeardown: '<rootDir>/test/support/global-teardown.mjs',
  testTimeout: 120_000,
  // One more than two cores can run, as many tests wait for a clock.
  maxWorkers: 3,
  // Each use of a global crosses Jest's sandbox, which slows the solvers' inner loops many times over.
  sandboxInjectedGlobals: ['Math', 'Infinity'],
  // The d3 packages come only as ES modules.
  transformIgnorePatterns: ['/node_modules/(?!d3-|internmap)'],
  transform: {
    '\\.tsx?$|/(d3-[a-z]+|internmap)/.+\\.m?js$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
        },
      },
    ],
  },
};
