import { execFileSync } from 'node:child_process';
import { schemeOf } from '../../libs/passwords/src/schemes/index.js';
import { times } from '../support/client.js';

const BCRYPT_BYTES = 72;
const TEXT = 'Pack my box: five dozen $jugs, 100% "full"! '.repeat(3);

/** One for each length from 1 to 130 bytes. Each ends in `.`; most hold a character of two bytes. */
const PASSWORDS = times(130, (n) => (n < 2 ? TEXT.slice(0, n) : `é${TEXT.slice(0, n - 2)}`) + '.');

const run = (program, args, input) =>
  execFileSync(program, args, { input, encoding: 'utf8' }).trim();
const oneByOne =
  (program, ...args) =>
  (passwords) =>
    passwords.map((password) => run(program, args, password));
const allAtOnce =
  (program, ...args) =>
  (passwords) =>
    run(program, args, `${passwords.join('\n')}\n`).split('\n');

const mkpasswd = (...args) => oneByOne('mkpasswd', '--stdin', '-m', ...args);
const openssl = (...args) => allAtOnce('openssl', 'passwd', '-stdin', ...args);
const htpasswd =
  (...args) =>
  (passwords) =>
    oneByOne('htpasswd', '-ni', ...args, 'ann')(passwords).map((line) => line.slice('ann:'.length));
const argon2 = (...args) => oneByOne('argon2', 'some salt', '-e', '-t', '1', '-k', '64', ...args);
const python = (expression) =>
  allAtOnce(
    'python3',
    '-c',
    `import base64, hashlib, sys
b64 = lambda data: base64.b64encode(data).decode()
for password in sys.stdin.buffer.read().splitlines(): print(${expression})`,
  );
const pbkdf2 = (digest) =>
  python(
    `'pbkdf2_${digest}$10$salt$' + b64(hashlib.pbkdf2_hmac('${digest}', password, b'salt', 10))`,
  );
const libargon2 = allAtOnce(
  'python3',
  '-c',
  `import ctypes, sys
size, out = ctypes.c_size_t, ctypes.create_string_buffer(200)
encode = ctypes.CDLL('libargon2.so.1').argon2id_hash_encoded
for password in sys.stdin.buffer.read().splitlines():
    encode(1, 64, 1, password, size(len(password)), b'some salt', size(9), size(32), out, size(200))
    print(out.value.decode())`,
);

test.each(
  [
    ['$5$ of mkpasswd', mkpasswd('sha256crypt', '-R', '1000')],
    ['$6$ of mkpasswd', mkpasswd('sha512crypt', '-R', '1000')],
    ['$1$ of mkpasswd', mkpasswd('md5crypt')],
    ['$2a$ of mkpasswd', mkpasswd('bcrypt-a', '-R', '5'), { bytesRead: BCRYPT_BYTES }],
    ['$2b$ of mkpasswd', mkpasswd('bcrypt', '-R', '5'), { bytesRead: BCRYPT_BYTES }],
    ['$5$ of openssl', openssl('-5', '-salt', 'rounds=1001$s')],
    ['$6$ of openssl', openssl('-6', '-salt', 'rounds=1001$short')],
    ['$apr1$ of htpasswd', htpasswd('-m')],
    ['$2y$ of htpasswd', htpasswd('-B', '-C', '4'), { bytesRead: BCRYPT_BYTES }],
    ['{SHA} of htpasswd', htpasswd('-s')],
    ['$argon2id$ of libargon2', libargon2],
    // The command takes no longer password.
    ['$argon2i$ of argon2', argon2('-i', '-v', '10'), { longest: 127 }],
    ['$argon2d$ of argon2', argon2('-d', '-p', '2'), { longest: 127 }],
    ['pbkdf2_sha256 of hashlib', pbkdf2('sha256')],
    ['pbkdf2_sha1 of hashlib', pbkdf2('sha1')],
    [
      '{SSHA} of hashlib',
      python(`'{SSHA}' + b64(hashlib.sha1(password + b'salt').digest() + b'salt')`),
    ],
  ].map(([name, make, limits]) => ({ name, make, ...limits })),
)(
  '$name matches its password at every length, and not one with another last byte',
  ({ make, bytesRead = Infinity, longest }) => {
    const passwords = PASSWORDS.slice(0, longest);
    const results = [];
    for (const [n, hash] of make(passwords).entries()) {
      const { verify } = schemeOf(hash);
      results.push([
        Buffer.byteLength(passwords[n]),
        verify(hash, passwords[n]),
        verify(hash, `${passwords[n].slice(0, -1)}!`),
      ]);
    }
    expect(results).toEqual(times(passwords.length, (n) => [n + 1, true, n >= bytesRead]));
  },
);
