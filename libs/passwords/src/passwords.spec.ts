import { jest } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { HashingOverloaded, HashingQueue } from './hashing-queue.js';
import { readImportedHash } from './imported-hash.js';
import { Passwords } from './passwords.js';
import { PasswordsModule } from './passwords.module.js';

const BCRYPT = `$2y$14$${'a'.repeat(53)}`;

let passwords, queue, hashings;
beforeEach(async () => {
  const module = await Test.createTestingModule({ imports: [PasswordsModule] }).compile();
  passwords = module.get(Passwords);
  queue = module.get(HashingQueue);
  hashings = jest.spyOn(queue, 'runOrShed');
});
afterEach(() => jest.restoreAllMocks());

test('a match is hashed once, and a mismatch every time', async () => {
  const hash = await passwords.hash('right');
  const results = [];
  for (const password of ['right', 'right', 'wrong', 'wrong'])
    results.push(await passwords.verify(hash, password));
  expect([results, hashings.mock.calls.length]).toEqual([[true, true, false, false], 3]);
});

test('a match is remembered for its own hash only', async () => {
  const [before, after] = [await passwords.hash('old'), await passwords.hash('new')];
  await passwords.verify(before, 'old');
  expect([
    passwords.recall(before, 'old'),
    passwords.recall(after, 'old'),
    await passwords.verify(after, 'old'),
  ]).toEqual([true, undefined, false]);
});

test('a check that has waited too long is shed', async () => {
  await expect(passwords.verify(null, 'late', Date.now() - 60_000)).rejects.toThrow(
    HashingOverloaded,
  );
});

test.each([
  BCRYPT,
  `$6$rounds=656000$salt$${'a'.repeat(86)}`,
  `pbkdf2_sha256$3000000$salt$${'a'.repeat(43)}=`,
  `$argon2id$v=19$m=131072,t=8,p=1$${'a'.repeat(22)}$${'a'.repeat(43)}`,
  `{first72}$argon2id$v=19$m=19456,t=50,p=1$${'a'.repeat(22)}$${'a'.repeat(43)}`,
])('%s waits among the imported hashes', async (hash) => {
  const imported = jest.spyOn(queue, 'runImportedOrShed');
  await expect(passwords.verify(hash, 'late', 0)).rejects.toThrow(HashingOverloaded);
  expect([imported.mock.calls.length, hashings.mock.calls.length]).toEqual([1, 0]);
});

test('an upgraded long bcrypt password waits among the ordinary ones', async () => {
  const hash = await passwords.upgrade(BCRYPT, 'x'.repeat(80));
  expect([await passwords.verify(hash, 'x'.repeat(72)), hashings.mock.calls.length]).toEqual([
    true,
    1,
  ]);
});

test('a password of 2,048 bytes matches in either spelling', async () => {
  const decomposed = `${'e\u0301'.repeat(682)}ab`;
  const hash = await passwords.hash(decomposed);
  expect([
    await passwords.verify(hash, decomposed),
    await passwords.verify(hash, decomposed.normalize()),
  ]).toEqual([true, true]);
});

test.each([
  ['2,049 bytes', 'x'.repeat(2049)],
  ['80,000 combining marks', '\u0301'.repeat(40_000) + '\u0316'.repeat(40_000)],
])('a password of %s is refused without being normalised', async (_name, password) => {
  const own = await passwords.hash('right');
  const normalize = jest.spyOn(String.prototype, 'normalize');
  for (const hash of [null, own, BCRYPT])
    expect(await passwords.verify(hash, password)).toBe(false);
  await expect(passwords.hash(password)).rejects.toThrow('at most 2048 bytes');
  await expect(passwords.upgrade(BCRYPT, password)).rejects.toThrow('at most 2048 bytes');
  expect(normalize.mock.contexts.includes(password)).toBe(false);
});

test.each([
  [`$2y$15$${'a'.repeat(53)}`, 'too-costly'],
  [`$argon2id$v=19$m=4194304,t=1,p=1$${'a'.repeat(22)}$${'a'.repeat(43)}`, 'too-costly'],
  [`$argon2id$v=19$m=65536,t=999,p=1$${'a'.repeat(22)}$${'a'.repeat(43)}`, 'too-costly'],
  [`$6$rounds=999999999$salt$${'a'.repeat(86)}`, 'too-costly'],
  [`pbkdf2_sha256$99999999$salt$${'a'.repeat(43)}=`, 'too-costly'],
  [`argon2$argon2id$v=19$m=102400,t=2,p=8$${'a'.repeat(22)}$${'a'.repeat(43)}`, 'hash'],
  [`$2y$10$${'a'.repeat(40)}`, 'unknown'],
  ['{noop}', 'plain'],
])('%s is read as %s', (text, kind) => {
  expect(readImportedHash(text).kind).toBe(kind);
});
