import { Vault } from './vault.js';

const vaultOf = (encryptionKey, fallbackEncryptionKey?) =>
  new Vault({ encryptionKey, fallbackEncryptionKey });

test('a sealed secret opens with its key alone, and not once it is altered', () => {
  const vault = vaultOf('a'.repeat(32));
  const sealed = vault.seal('the seed');
  expect([
    vault.open(sealed),
    vault.open('stored before'),
    sealed === vault.seal('the seed'),
  ]).toEqual(['the seed', 'stored before', false]);
  expect(() => vaultOf('b'.repeat(32)).open(sealed)).toThrow('ENCRYPTION_KEY is not the key');
  expect(() => vaultOf(undefined).open(sealed)).toThrow('ENCRYPTION_KEY is missing');
  expect(() => vault.open(sealed.slice(0, -4))).toThrow('authenticate');
});

test('the fallback key opens secrets, and seals none', () => {
  const [old, next, unknown] = ['a', 'b', 'c'].map((letter) => letter.repeat(32));
  const both = vaultOf(next, old);
  expect(both.open(vaultOf(old).seal('the seed'))).toBe('the seed');
  expect(vaultOf(next).open(both.seal('the seed'))).toBe('the seed');
  expect(() => both.open(vaultOf(unknown).seal('the seed'))).toThrow(
    'and neither is ENCRYPTION_KEY_FALLBACK',
  );
});
