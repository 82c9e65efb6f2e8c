const project = (displayName, testMatch) => ({
  displayName,
  testMatch,
  roots: ['test'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
});

export default {
  projects: [
    project('api', ['<rootDir>/test/*.test.ts']),
    project('browser', ['<rootDir>/test/browser/*.test.ts']),
    project('package', ['<rootDir>/test/package/*.test.ts']),
  ],
  globalSetup: './test/support/global-setup.js',
  globalTeardown: './test/support/global-teardown.js',
  testTimeout: 120_000,
  maxWorkers: 2,
};
