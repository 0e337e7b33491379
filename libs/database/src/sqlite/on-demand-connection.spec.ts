import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { createOwnerOnlyFile, SqliteConnection } from './connection.js';
import { OnDemandConnection } from './on-demand-connection.js';

const IDLE_MS = 1000;

let folder, path, opened, connection;
beforeEach(() => {
  jest.useFakeTimers();
  folder = mkdtempSync(join(tmpdir(), 'rolebook-'));
  path = join(folder, 'rolebook.db');
  opened = [];
  connection = new OnDemandConnection(async () => {
    opened.push(new SqliteConnection(path, 'scanner'));
    return opened.at(-1);
  }, IDLE_MS);
});
afterEach(async () => {
  await connection.close();
  jest.useRealTimers();
  rmSync(folder, { recursive: true });
});

const ONE = { rows: [{ n: 1 }] };
const selectOne = (channel = connection) => channel.run('SELECT 1 AS n', []);
const areOpen = () => opened.map((channel) => 'rows' in selectOne(channel));

test('it is open from the first statement until it is idle, and opens again', async () => {
  createOwnerOnlyFile(path);
  expect(opened).toEqual([]);
  expect(await Promise.all([selectOne(), selectOne()])).toEqual([ONE, ONE]);
  await jest.advanceTimersByTimeAsync(IDLE_MS - 1);
  await selectOne();
  await jest.advanceTimersByTimeAsync(IDLE_MS - 1);
  expect(areOpen()).toEqual([true]);
  await jest.advanceTimersByTimeAsync(1);
  expect(areOpen()).toEqual([false]);
  expect([await selectOne(), areOpen()]).toEqual([ONE, [false, true]]);
});

test.each(['COMMIT', 'ROLLBACK'])('a transaction keeps it open until %s', async (end) => {
  createOwnerOnlyFile(path);
  await connection.run('BEGIN TRANSACTION', []);
  await selectOne();
  await jest.advanceTimersByTimeAsync(10 * IDLE_MS);
  expect(await connection.run(end, [])).not.toHaveProperty('error');
  await jest.advanceTimersByTimeAsync(IDLE_MS);
  expect(areOpen()).toEqual([false]);
});

test('a file that cannot be opened fails the statement, and the next one tries again', async () => {
  expect(await selectOne()).toMatchObject({ error: { code: 'SQLITE_CANTOPEN' } });
  createOwnerOnlyFile(path);
  expect(await selectOne()).toEqual(ONE);
});
