const shared = {
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  transform: { '\\.tsx?$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: {
    '^@rolebook/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench'],
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
};
const withMariadb = {
  globalSetup: '<rootDir>/test/support/mariadb-setup.js',
  globalTeardown: '<rootDir>/test/support/mariadb-teardown.js',
};
const e2e = '<rootDir>/test/e2e/**/*.spec.ts';
const e2eLong = '<rootDir>/test/e2e-long/**/*.spec.ts';

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', '<rootDir>/test/*.spec.ts'],
    },
    { ...shared, displayName: 'sqlite', testMatch: [e2e], globals: { DIALECT: 'sqlite' } },
    { ...shared, displayName: 'sqlite-long', testMatch: [e2eLong], globals: { DIALECT: 'sqlite' } },
    {
      ...shared,
      ...withMariadb,
      displayName: 'mariadb',
      testMatch: [e2e, e2eLong],
      globals: { DIALECT: 'mysql' },
    },
    {
      ...shared,
      ...withMariadb,
      displayName: 'system',
      testMatch: ['<rootDir>/test/system/**/*.spec.ts'],
      globals: { DIALECT: 'sqlite' },
    },
  ],
};
