import { join } from 'node:path';
import { Test } from '@nestjs/testing';
import {
  BasicVerifier,
  BrowserSignIn,
  CredentialsModule,
  PasswordVerifier,
  SessionVerifier,
} from '@rolebook/credentials';
import { DatabaseModule } from '@rolebook/database';
import {
  newRole,
  newUser,
  Refusal,
  RoleCreation,
  systemActor,
  UsersService,
} from '@rolebook/directory';
import { loadSettings, SettingsModule } from '@rolebook/settings';
import { atEnd, tempFolder } from './cleanup.js';
import { PASSWORD } from './client.js';

export const BROWSER = { address: '192.0.2.1', userAgent: 'Jest' };

/** A library's services in this process, on a new SQLite database that has an admin. */
export async function startServices(module) {
  const folder = tempFolder();
  const settings = loadSettings(
    { DATABASE_URL: `sqlite:${join(folder, 'rolebook.db')}`, PUBLIC_URL: 'https://id.example' },
    join(folder, '.env'),
  );
  const app = await Test.createTestingModule({
    imports: [
      SettingsModule.forRoot(settings),
      DatabaseModule.forRoot(settings.database),
      CredentialsModule,
      module,
    ],
  }).compile();
  atEnd(() => app.close());
  await app.init();

  const operator = systemActor('command');
  const verify = (username, password = PASSWORD) =>
    app.get(BasicVerifier).verify(username, password, BROWSER);

  /** Adds a user, and gives them as a caller who has sent their password. */
  async function enrol(username, fields = {}) {
    const user = newUser.parse({ username, password: PASSWORD, ...fields });
    await app.get(UsersService).create(operator, user);
    return verify(username);
  }

  /** The first step of a sign-in on the pages. */
  async function enterPassword(username) {
    const proof = await app.get(PasswordVerifier).prove(username, PASSWORD, BROWSER);
    return app.get(BrowserSignIn).advance(proof, BROWSER);
  }

  /** The secret of a new session, and its user as a caller. */
  async function signIn(username) {
    const { session } = await enterPassword(username);
    return { secret: session, user: await app.get(SessionVerifier).verify(session) };
  }

  const addRole = (name, fields = {}) =>
    app.get(RoleCreation).create(operator, newRole.parse({ name, ...fields }));

  const admin = await enrol('admin', { role: 'ADMIN' });
  return { app, admin, addRole, enrol, enterPassword, signIn, verify };
}

/** The kind of refusal with which the work ends, or `done`. */
export async function outcomeOf(work) {
  try {
    await work;
    return 'done';
  } catch (error) {
    if (error instanceof Refusal) return error.kind;
    throw error;
  }
}
