/** What `tsconfig.json` asks of the compiler. SWC checks no types, and so starts much sooner. */
const compiler = {
  jsc: {
    target: 'es2023',
    parser: { syntax: 'typescript', decorators: true },
    transform: {
      legacyDecorator: true,
      decoratorMetadata: true,
      useDefineForClassFields: false,
      react: { runtime: 'automatic', importSource: 'preact' },
    },
  },
};

const shared = {
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  transform: { '\\.tsx?$': ['@swc/jest', compiler] },
  moduleNameMapper: {
    '^@rolebook/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
    // It starts a thread, which Node loads from a compiled file beside it.
    '/threaded-connection\\.js$': '<rootDir>/dist/libs/database/src/sqlite/threaded-connection.js',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/bench'],
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
};
const withMariadb = {
  globalSetup: '<rootDir>/test/support/mariadb-setup.js',
  globalTeardown: '<rootDir>/test/support/mariadb-teardown.js',
};
const bundledOnSqlite = {
  globalSetup: '<rootDir>/test/support/bundle-setup.js',
  globalTeardown: '<rootDir>/test/support/bundle-teardown.js',
  globals: { DIALECT: 'sqlite', BUNDLED: true },
};
const e2e = '<rootDir>/test/e2e/**/*.spec.ts';
const e2eLong = '<rootDir>/test/e2e-long/**/*.spec.ts';
/** The suites that lean most on the database: its SQL, locks, collations and migrations. */
const core = [
  '<rootDir>/test/e2e/{access,audit,bulk,roles}.spec.ts',
  '<rootDir>/test/e2e/{sessions,sweeps,tables,text,transactions,users}.spec.ts',
  '<rootDir>/test/e2e-long/{history,import,large-rows,paging,releases,scim-filters,throttle}.spec.ts',
];
/** These start Rolebook many times. The other system suites run `dist` as it is shipped. */
const manyStarts =
  '{crashes,database-tls,galera,instances,mail-tls,privileges,revocation,signing-in,switchover}';

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  testSequencer: '<rootDir>/test/support/sequencer.js',
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', '<rootDir>/test/*.spec.ts'],
    },
    { ...shared, ...bundledOnSqlite, displayName: 'sqlite', testMatch: [e2e] },
    { ...shared, ...bundledOnSqlite, displayName: 'sqlite-long', testMatch: [e2eLong] },
    {
      ...shared,
      ...withMariadb,
      displayName: 'mariadb',
      testMatch: [e2e, e2eLong],
      globals: { DIALECT: 'mysql', BUNDLED: true },
    },
    {
      ...shared,
      displayName: 'mysql',
      globalSetup: '<rootDir>/test/support/mysql-setup.js',
      globalTeardown: '<rootDir>/test/support/mysql-teardown.js',
      testMatch: [...core, '<rootDir>/test/mysql/*.spec.ts'],
      globals: { DIALECT: 'mysql', BUNDLED: true, SERVER_VARIABLE: 'TEST_MYSQL_URL' },
    },
    {
      ...shared,
      ...withMariadb,
      displayName: 'system',
      testMatch: ['<rootDir>/test/system/**/*.spec.ts', `!**/test/system/${manyStarts}.spec.ts`],
      globals: { DIALECT: 'sqlite' },
    },
    {
      ...shared,
      ...withMariadb,
      displayName: 'system',
      testMatch: [`<rootDir>/test/system/${manyStarts}.spec.ts`],
      globals: { DIALECT: 'sqlite', BUNDLED: true },
    },
  ],
};
