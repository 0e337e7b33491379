import { jest } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { HashingOverloaded, HashingQueue } from './hashing-queue.js';
import { readImportedHash } from './imported-hash.js';
import { Passwords } from './passwords.js';
import { PasswordsModule } from './passwords.module.js';

let passwords, hashings;
beforeEach(async () => {
  const module = await Test.createTestingModule({ imports: [PasswordsModule] }).compile();
  passwords = module.get(Passwords);
  hashings = jest.spyOn(module.get(HashingQueue), 'runOrShed');
});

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
