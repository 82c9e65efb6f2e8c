const project = (displayName, testMatch, rest = {}) => ({
  displayName,
  testMatch,
  roots: ['test'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true, tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  ...rest,
});

const WITH_POSTGRES = {
  globalSetup: './test/support/global-setup.js',
  globalTeardown: './test/support/global-teardown.js',
};

export default {
  projects: [
    project('unit', ['<rootDir>/test/**/*.spec.ts']),
    project('api', ['<rootDir>/test/**/*.test.ts'], {
      ...WITH_POSTGRES,
      testPathIgnorePatterns: ['/test/(browser|package)/'],
    }),
    project('browser', ['<rootDir>/test/browser/*.test.ts'], WITH_POSTGRES),
    project('package', ['<rootDir>/test/package/*.test.ts'], WITH_POSTGRES),
  ],
  testTimeout: 120_000,
  maxWorkers: 2,
};
