import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { atEnd, tempFolder } from './cleanup.js';
import { Client, PASSWORD } from './client.js';
import { newDatabase } from './database.js';
import { freePort, launch, whileRunning } from './processes.js';
import { BUILT_PROGRAM, bundledProgram } from './programs.js';

const OUTBOUND_GUARD = pathToFileURL(resolve('test/support/outbound-guard.js'));

/** The environment, with a guard that fails the file if the process connects where it should not. */
function guarded(env) {
  const log = join(tempFolder(), 'outbound');
  atEnd(() => {
    if (!existsSync(log)) return;
    const addresses = readFileSync(log, 'utf8').trim().replaceAll('\n', ', ');
    throw new Error(`Rolebook tried to connect to what no setting names: ${addresses}`);
  });
  const NODE_OPTIONS = `--import=${OUTBOUND_GUARD} ${env.NODE_OPTIONS ?? ''}`;
  return { ...env, NODE_OPTIONS, OUTBOUND_LOG: log };
}

/** Except for the clock, what a spec loads by NODE_OPTIONS may need the modules of `dist`. */
function programFor(env) {
  const isBundled = globalThis.BUNDLED && (!env.NODE_OPTIONS || env.CLOCK_FILE);
  return isBundled ? bundledProgram(process.env.TEST_BUNDLE) : BUILT_PROGRAM;
}

/** Starts the built command, away from the checkout and its .env. */
export function rolebook(args, env = {}, { program = programFor(env), ...options } = {}) {
  const run = launch(program[0], [...program.slice(1), ...args], {
    cwd: tempFolder(),
    env: guarded(env),
    ...options,
  });
  atEnd(() => run.stop('SIGKILL'));
  return run;
}

export async function startServer(settings = {}, { database, program } = {}) {
  database ??= await newDatabase();
  const env = {
    PORT: settings.PUBLIC_URL ? String(await freePort()) : '0',
    DATABASE_URL: database.url,
    ADMIN_PASSWORD: PASSWORD,
    TRUST_PROXY: '127.0.0.1',
    ...settings,
  };
  const run = rolebook(['serve'], env, { program });
  const [, printed] = await whileRunning(run, 'the server to listen', () =>
    /listening on (\S+)\n/.exec(run.stdout),
  );
  const url = env.PUBLIC_URL ? `http://127.0.0.1:${env.PORT}` : printed;
  const anonymous = new Client(url);
  const command = (args, commandOptions) => rolebook(args, env, commandOptions).ended;
  const log = () => logSoFar(run, anonymous);
  return { url, run, database, anonymous, admin: anonymous.as('admin'), command, log };
}

/** A line is written some time after its answer. Lines keep their order, so this waits for a last one. */
async function logSoFar(run, anonymous) {
  const id = randomUUID();
  await anonymous.with({ 'x-request-id': id }).get('/nowhere');
  await whileRunning(run, 'the log', () => run.stderr.includes(id));
  return run.stderr;
}
