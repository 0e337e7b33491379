// better-auth with its admin and bearer plugins, on SQLite, with the benchmark's users.
import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { admin, bearer } from 'better-auth/plugins';
import { loadBinding } from '../../dist/libs/database/src/sqlite/binding.js';
import { person, RETURNING, spread } from '../dataset.js';

const [port, users] = process.argv.slice(2).map(Number);
const Sqlite = loadBinding();
const database = new Sqlite('better-auth.db');
database.pragma('journal_mode = WAL');

const options = {
  database,
  baseURL: `http://127.0.0.1:${port}`,
  secret: randomBytes(32).toString('hex'),
  plugins: [admin(), bearer()],
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
};
await (await getMigrations(options)).runMigrations();

const now = new Date().toISOString();
const inAWeek = new Date(Date.now() + 7 * 86_400_000).toISOString();
const addUser = database.prepare(
  'INSERT INTO user (id, name, email, emailVerified, role, createdAt, updatedAt) VALUES (?, ?, ?, 1, ?, ?, ?)',
);
const addSession = database.prepare(
  'INSERT INTO session (id, token, userId, expiresAt, createdAt, updatedAt) VALUES (?, ?, ?, ?, ?, ?)',
);
database.transaction(() => {
  for (let n = 0; n < users; n++) {
    const { firstName, lastName, email } = person(n);
    addUser.run(
      `user${n}`,
      `${firstName} ${lastName}`,
      email,
      n === 0 ? 'admin' : 'user',
      now,
      now,
    );
  }
  for (const n of spread(RETURNING, users))
    addSession.run(`session${n}`, `token${n}`, `user${n}`, inAWeek, now, now);
})();

createServer(toNodeHandler(betterAuth(options))).listen(port, '127.0.0.1');
