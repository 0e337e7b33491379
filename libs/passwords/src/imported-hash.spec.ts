import { isVerifiableKind, readImportedHash } from './imported-hash.js';
import { schemeOf } from './schemes/index.js';

const PASSWORD = 'grüne-Wiese-09';
const filler = (length) => 'a'.repeat(length);

// Made by mkpasswd, openssl, argon2 and Python's hashlib, or taken from the sample exports.
test.each([
  ['bcrypt', '$2b$05$qr.mCAC1CiLVOAdholttXuPsBtcxrkUfmTOTHHDelJVYgFzbquBhO'],
  ["WordPress's phpass", '$P$BNxBEhIicI03crK68WA/sWVgSbc8tB0'],
  ["phpBB's phpass", '$H$9k2/Lw.8qykuBGVty/rNGvMiYfr/a6.'],
  ["WordPress's bcrypt", '$wp$2y$10$z5lA9FHEEwrXc7qilI1Uu.8eiato/f3WZ0IUi6z4EwXMqkkJsr2..'],
  [
    "Django's bcrypt_sha256",
    'bcrypt_sha256$$2b$05$1C3UHs/3ofPRAciDM2DZLecD2P9SFNT5w1xVjFi/65eT1.CeOj3rS',
  ],
  [
    "Keycloak's PBKDF2-SHA512",
    '$pbkdf2-sha512$i=210000$QO1pZCzjRMlvUqWDKp12EA==$/LcOI95xBuqSWUf2hboMjzFKBp2VCXGxdNaKM/hH1+WBgp6tsZtcCaMqc1LoW5HIbCuJ9XN7a0Qper6f3cQ3bA==',
  ],
  [
    'PBKDF2-SHA1 with a long key',
    '$pbkdf2-sha1$i=1000$++++LXNpeHRlZW4tc2FsdA==$bXV7Ez4JC8vu8nuXUetl5Dbl6biNTghQ2JwKC20lsTVnqhvFIqtX9+AHvoA+mUglNJsEj5sXAFB82pI8HQtalw==',
  ],
  [
    "Auth0's PBKDF2",
    '$pbkdf2-sha256$i=1000,l=32$++++LXNpeHRlZW4tc2FsdA$PuMYUuyEG2e4dAMeXPg8bEeetLnv693bn7njOkNbSbM',
  ],
  ["Passlib's PBKDF2", '$pbkdf2$1000$....LXNpeHRlZW4tc2FsdA$bXV7Ez4JC8vu8nuXUetl5Dbl6bg'],
  [
    'Argon2 with m,p,t',
    '$argon2id$v=19$m=64,p=2,t=3$c2l4dGVlbi1ieXRlLXNsdA$SkOifUEj1wG6smFfJIEKN/Kz1TH3AvyuBuPrjyc4fbs',
  ],
  [
    'Argon2 with p,t,m',
    '$argon2i$v=19$p=2,t=3,m=64$c2l4dGVlbi1ieXRlLXNsdA$rd4VGJ1Ff7ugeP90BgWZ714pboSM3fxEYpjg7l85K0E',
  ],
  [
    'Argon2 with padding',
    '$argon2d$v=16$m=64,t=3,p=2$c2l4dGVlbi1ieXRlLXNsdA==$qCNWPrXUtzBtrWZGhZKGGXOeScHaXPYzMzpKZZO/A6o=',
  ],
  ['{SSHA256}', '{SSHA256}Qotfb/1EdjO4G0mzeDBBRmKNlNvlmMdXXLMMtpLUNC/7774tc2l4dA=='],
  [
    '{SSHA512}',
    '{SSHA512}D8WkgCiYqDKvqUhqhlC3gXeIpzVNeO4DbUMUxs5JePk+FTLrpurnz6L0EomcgmFeXRmxTIGUwmg9BwbsWsc6a/vvvi1zaXh0ZWVuLXNhbHQ=',
  ],
  [
    '{SHA512}',
    '{SHA512}n+tyHp00uruGjdTKagn1veZ4rSqfdG7k1TYnkybxbQARjHFZTu8zomjVlNrJr568C1AJbVgqFRAMb12h9QXQYA==',
  ],
  ["Spring's {ldap}", '{ldap}{SSHA}KF0H7mMbOdDbj512DPdpZjUlMxv7774tc2l4dA=='],
  ['a $1$ salt with punctuation', '$1$a+b=c_-!$9BjhzoX2RJqQXSQUup6AE1'],
  ['a $apr1$ salt with punctuation', '$apr1$#%&(x)~@$rVwGcigmHh6PrO4WLqtdn0'],
  ['a $5$ salt with punctuation', '$5$a+b=c_d-e@f,g$EHel3aAiKayTBvZCwdRwaWh.nPsRSQFnIhc3EFLmlL0'],
  [
    'a $6$ salt with punctuation',
    '$6$Zm9v+YmFy/8=$eUXhnq3fSyFrsofuC0MGdBykJKFKW1a5tldI9z0CEj0GeSv7TD7yfREOy4v6b0rkCukKpm8nX6zXCBbmstgiS/',
  ],
])('verifies %s', (_, text) => {
  const found = readImportedHash(text);
  if (found.kind !== 'hash') throw new Error(`Read as ${found.kind}`);
  const { verify } = schemeOf(found.hash);
  expect([verify(found.hash, PASSWORD), verify(found.hash, `${PASSWORD}x`)]).toEqual([true, false]);
  expect(isVerifiableKind(text)).toBe(true);
});

test.each([
  `$2b$15$${filler(53)}`,
  `$P$I${filler(30)}`,
  `$wp$2y$15$${filler(53)}`,
  `bcrypt_sha256$$2b$15$${filler(53)}`,
  `$pbkdf2-sha512$i=3000001$${filler(22)}$${filler(86)}`,
  `$pbkdf2-sha1$i=1500001$${filler(22)}$${filler(86)}`,
  `$argon2id$v=19$t=2,p=1,m=131073$${filler(22)}$${filler(43)}`,
])('refuses the cost of %s', (text) => {
  expect([readImportedHash(text).kind, isVerifiableKind(text)]).toEqual(['too-costly', true]);
});

test.each([
  ['yescrypt', '$y$j9T$m94/dQoAUdJmLG2BrvSTs.$A3LfKrVrgdSRfG1/1x4r1bNNhecd7J/tn0muRiLIHGB'],
  ['scrypt', '$7$CU..../....nLrpZSXAFpJeY.hZnwG.d1$nZvq2zXWp9X4GexYGAkH0NQPUmd.4OyhSkDSeXR5br5'],
  ["Django's scrypt", `scrypt$16384$salt$8$1$${filler(86)}==`],
  ["Drupal's SHA-512", `$S$E${filler(51)}`],
  ['SASL pass-through', '{SASL}mv@LARCH'],
  ['DES crypt', `{CRYPT}${filler(13)}`],
  ['MD5', `{MD5}${filler(22)}==`],
])('names %s, and takes it for a hash', (name, text) => {
  expect(readImportedHash(text)).toEqual({ kind: 'unknown', looksLikeHash: true, name });
  expect(isVerifiableKind(text)).toBe(false);
});

test('a damaged hash is still of its kind', () => {
  const text = '{bcrypt}$2b$10$cut';
  expect([readImportedHash(text).kind, isVerifiableKind(text)]).toEqual(['unknown', true]);
});

test.each(['$y$tem-of-mine', '$P$and-queues', 'scrypt$4me'])('%s is no hash', (text) => {
  expect(readImportedHash(text)).toEqual({ kind: 'unknown', looksLikeHash: false });
});
