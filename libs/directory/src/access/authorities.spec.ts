import { Authorities } from './authorities.js';

const role = (id, name, includes = [], permissions = []) => ({ id, name, includes, permissions });
const low = role(4, 'LOW', [], ['do']);
const mid = role(5, 'MID', [low]);
const top = role(6, 'TOP', [mid]);

test('of several chains, the one that ends last explains an authority', () => {
  const authorities = Authorities.of([
    { role: low, expiresAt: 10 },
    { role: top, expiresAt: 20 },
  ]);
  expect(authorities.explain().permissions).toEqual([
    { name: 'do', via: ['TOP', 'MID', 'LOW'], expiresAt: 20 },
  ]);
  expect([20, 21, null].map((end) => authorities.hasRoleUntil(low.id, end))).toEqual([
    true,
    false,
    false,
  ]);
});

test('of those that end together, the shortest does', () => {
  const authorities = Authorities.of([
    { role: top, expiresAt: null },
    { role: mid, expiresAt: null },
  ]);
  expect(authorities.explain().permissions).toEqual([
    { name: 'do', via: ['MID', 'LOW'], expiresAt: null },
  ]);
});
