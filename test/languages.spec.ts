import { readdirSync, readFileSync } from 'node:fs';
import { LANGUAGES } from '@rolebook/languages';
import { IntlMessageFormat } from 'intl-messageformat';
import { CONFIG_FILE_TEXTS } from '../libs/directory/src/refusals/catalogue/config-files.js';
import { FILE_TEXTS } from '../libs/directory/src/refusals/catalogue/files.js';
import { CATALOGUE, PHRASES } from '../libs/directory/src/refusals/catalogue/index.js';
import { ENGLISH_REFUSALS } from './support/english-refusals.js';

const FOLDER = 'libs/languages/src/texts';
const TRANSLATED = Object.keys(LANGUAGES).filter((language) => language !== 'en');
/** A call of `t`, `t.rich` or `translatable`, and its text if that is a literal. */
const CALL = /(?<![\w.])(?:t|t\.rich|translatable)\(\s*(?:(['"])((?:\\.|(?!\1).)*)\1\s*[,)])?/g;

const calls = ['apps', 'libs']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => `${top}/${file}`))
  .filter((file) => /(?<!\.spec)\.tsx?$/.test(file) && !file.startsWith('libs/languages/'))
  .flatMap((file) => {
    const code = readFileSync(file, 'utf8').replace(/^\s*(?:\/?\*|\/\/).*/gm, '');
    return [...code.matchAll(CALL)].map(([, , text]) => ({
      file,
      text: text?.replace(/\\(.)/g, '$1'),
    }));
  });

/** The names of the values and the tags in an ICU message. It throws if the message is malformed. */
function placeholdersOf(message) {
  const namesIn = (elements) =>
    elements.flatMap(({ type, value, children, options = {} }) => [
      ...(type === 0 || !value ? [] : [children ? `<${value}>` : value]),
      ...namesIn(children ?? Object.values(options).flatMap((option) => option.value)),
    ]);
  return [...new Set(namesIn(new IntlMessageFormat(message, 'en').getAst()))].toSorted();
}

/** Each text of the catalogue by its key, with the forms of a plural joined into one message. */
function refusalsIn(texts, prefix = '') {
  return Object.entries(texts).flatMap(([name, text]) => {
    if (typeof text === 'string') return [[prefix + name, text]];
    if ('other' in text) return [[prefix + name, `{count} ${text.one} ${text.other}`]];
    return refusalsIn(text, `${prefix}${name}.`);
  });
}

const refusals = refusalsIn({ ...CATALOGUE, ...PHRASES });
const isNamedBy = (key, entry) => key === entry || key.startsWith(`${entry}.`);
const staysEnglish = (key) =>
  [...ENGLISH_REFUSALS, ...Object.keys({ ...FILE_TEXTS, ...CONFIG_FILE_TEXTS })].some((entry) =>
    isNamedBy(key, entry),
  );

const ENGLISH = {
  texts: new Map(calls.flatMap(({ text }) => (text ? [[text, text]] : []))),
  refusals: new Map(refusals.filter(([key]) => !staysEnglish(key))),
};

test('each language but English has a file', () => {
  expect(readdirSync(FOLDER).toSorted()).toEqual(TRANSLATED.map((tag) => `${tag}.json`).toSorted());
});

test('every text to translate is a literal, so that it can be found', () => {
  expect(calls.filter(({ text }) => !text).map(({ file }) => file)).toEqual([]);
  expect([...ENGLISH.texts.keys()]).toContain('Hello, {name}');
});

test('the refusals that stay English exist', () => {
  expect(
    ENGLISH_REFUSALS.filter((entry) => !refusals.some(([key]) => isNamedBy(key, entry))),
  ).toEqual([]);
});

describe.each(TRANSLATED)('%s', (language) => {
  const file = JSON.parse(readFileSync(`${FOLDER}/${language}.json`, 'utf8'));

  test.each(['texts', 'refusals'])('has the %s that are used, with their placeholders', (part) => {
    const english = ENGLISH[part];
    const translated = Object.entries(file[part]);
    expect({
      missing: [...english.keys()].filter((key) => !file[part][key]),
      unused: translated.map(([key]) => key).filter((key) => !english.has(key)),
      wrongPlaceholders: translated.filter(
        ([key, text]) =>
          english.has(key) &&
          placeholdersOf(text).join() !== placeholdersOf(english.get(key)).join(),
      ),
    }).toEqual({ missing: [], unused: [], wrongPlaceholders: [] });
  });
});
