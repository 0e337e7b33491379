import { readGrant, spellGrant } from './cells.js';

test.each([null, Date.UTC(2099, 0, 1)])(
  'a role with a line separator in its name keeps the end %s',
  (expiresAt) => {
    const grant = { name: 'A\u2028B (until noon)', expiresAt };
    expect(readGrant(spellGrant(grant))).toEqual(grant);
  },
);
