import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import * as fc from 'fast-check';
import { accentSheet } from './accent.js';

const { Color, getContrast } = axe.commons.color;
const BASE = readFileSync('libs/web/src/pages/assets/base.css', 'utf8');
const PAIRS = [
  ...['page', 'surface', 'sunken', 'accent-soft', 'on-accent'].map((ground) => ['accent', ground]),
  ...['text', 'muted'].map((text) => [text, 'accent-soft']),
];

/** The variables of the light theme and of the dark one. */
function themesOf(sheet) {
  return sheet
    .split('prefers-color-scheme')
    .map((part) =>
      Object.fromEntries([...part.matchAll(/--([\w-]+): (#\w+);/g)].map((match) => match.slice(1))),
    );
}

function colorOf(hex) {
  const color = new Color();
  color.parseHexString(hex);
  return color;
}

test('text can be read with any accent, in both themes, as axe measures it', () => {
  const examples = ['000000', 'ffffff', 'ffff00', '0000ff', '777777'].map((hex) => [hex]);
  fc.assert(
    fc.property(fc.stringMatching(/^[0-9a-f]{6}$/), (hex) => {
      for (const [n, accents] of themesOf(accentSheet(hex)).entries()) {
        const theme = { ...themesOf(BASE)[n], ...accents };
        const unreadable = PAIRS.filter(
          ([a, b]) => !(getContrast(colorOf(theme[a]), colorOf(theme[b])) >= 4.5),
        );
        expect(unreadable).toEqual([]);
      }
    }),
    { examples, numRuns: 300 },
  );
});

test('a colour that can be read is left as it is', () => {
  const [light] = themesOf(accentSheet('5b21b6'));
  expect(light.accent).toBe('#5b21b6');
});
