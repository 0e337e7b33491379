// The same made-up people for every server: user n is always the same.
export const PASSWORD = 'benchmark password';
export const RETURNING = 200;
export const PERMISSION = 'app:enter';

const SYLLABLES =
  'an bel cor dun el fay gor han is jul kem lor mar nik os pel quin ros sam tor'.split(' ');
const ROLES = 200;
const CHAIN = 4;

/** Spreads neighbouring numbers far apart, so that no index is filled in its own order. */
function scatter(n, salt) {
  const mixed = Math.imul(n + salt * 7919, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 4;
}

function nameOf(number, syllables) {
  const parts = Array.from(
    { length: syllables },
    (_, n) => SYLLABLES[Math.floor(number / 20 ** n) % 20],
  );
  return parts.join('').replace(/^./, (letter) => letter.toUpperCase());
}

export function person(n, roleCount = ROLES) {
  const [firstName, lastName] = [nameOf(scatter(n, 1), 2), nameOf(scatter(n, 2), 3)];
  const username = `${firstName}.${lastName}${String(n).padStart(7, '0')}`.toLowerCase();
  const held = [0, 67, 134].map((offset) => `ROLE-${(scatter(n, 3) + offset) % roleCount}`);
  return { username, email: `${username}@example.com`, firstName, lastName, roles: held };
}

/** Chains of four, so inclusions are three deep. The last of each has the checked permission. */
export function roles(count = ROLES) {
  return Array.from({ length: count }, (_, n) => ({
    name: `ROLE-${n}`,
    description: `Role number ${n}`,
    permissions: n % CHAIN === 0 ? [PERMISSION] : [`area${n}:use`],
    includes: n % CHAIN === 0 ? [] : [`ROLE-${n - 1}`],
  }));
}

/** Evenly over all users, in a scattered order. */
export function spread(count, users) {
  return Array.from({ length: count }, (_, n) =>
    Math.floor((((n * 7919) % count) * users) / count),
  );
}

export function basic(username, password = PASSWORD) {
  return { authorization: `Basic ${btoa(`${username}:${password}`)}` };
}
