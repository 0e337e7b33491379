import { planLines } from './plan-text.js';

test('a plan shows what comes and goes, and who loses before who gains', () => {
  const many = Array.from({ length: 12 }, (_, n) => `u${n}`);
  const lines = planLines({
    changes: [
      {
        action: 'update',
        type: 'role',
        name: 'SUPPORT',
        changes: {
          includes: { from: ['OLD', 'USER'], to: ['BILLING', 'USER'] },
          description: { from: null, to: 'Two\nlines' },
          members: { from: [], to: many },
        },
      },
      { action: 'create', type: 'application', name: 'wiki', changes: {} },
      { action: 'delete', type: 'role', name: '\u001b[2J\u202eOLD', changes: {} },
    ],
    access: [
      { type: 'permission', name: 'refund', gained: 14, lost: 1, examples: ['x', 'a', 'b', 'c'] },
      { type: 'application', name: 'wiki', gained: 2, lost: 0, examples: ['a', 'b'] },
    ],
  });
  expect(lines).toEqual([
    '~ role SUPPORT',
    '    includes: + BILLING  - OLD',
    '    description: none -> "Two\\nlines"',
    '    members: + u0, u1, u2, u3, u4, u5, u6, u7, u8, u9 and 2 more',
    '+ application wiki',
    '- role \uFFFD[2J\uFFFDOLD',
    '',
    'refund   -1   x',
    'refund   +14  a, b, c and 11 more',
    'wiki     +2   a, b',
  ]);
});

test('a new role shows what it would give, though no one holds it yet', () => {
  const changes = {
    includes: { from: null, to: ['ADMIN'] },
    permissions: { from: null, to: [] },
    maxHours: { from: null, to: 24 },
  };
  expect(
    planLines({ changes: [{ action: 'create', type: 'role', name: 'X', changes }], access: [] }),
  ).toEqual(['+ role X', '    includes: + ADMIN', '', 'No present user gains or loses access.']);
});
