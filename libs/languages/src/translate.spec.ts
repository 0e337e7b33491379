import { ENGLISH, translatorFor } from './translate.js';

test.each([
  [['de-AT'], 'de'],
  [['FR-ca'], 'fr'],
  [['es-419'], 'es'],
  [['pt'], 'pt-BR'],
  [['pt-PT'], 'pt-BR'],
  [['zh'], 'zh-Hans'],
  [['zh-CN'], 'zh-Hans'],
  [['zh-SG'], 'zh-Hans'],
  [['zh-TW', 'ja'], 'ja'],
  [['en-GB', 'de'], 'en'],
  [[null, '*', 'not a tag', '../x', 'it', 'de'], 'de'],
  [['it'], 'en'],
  [[], 'en'],
])('the tags %j get %s', (tags, language) => {
  expect(translatorFor(...tags).language).toBe(language);
});

test("plurals and numbers follow the language's rules", () => {
  const hours = (t) =>
    [1, 1200].map((count) => t('{count, plural, one {# hour} other {# hours}}', { count }));
  expect([ENGLISH, translatorFor('de'), translatorFor('ja')].map(hours)).toEqual([
    ['1 hour', '1,200 hours'],
    ['1 Stunde', '1.200 Stunden'],
    ['1時間', '1,200時間'],
  ]);
});

test('a value is never read as a message', () => {
  const name = "{name} <a>'{x}'</a> #";
  expect(translatorFor('de')('Hello, {name}', { name })).toBe(`Hallo, ${name}`);
});

test('an element takes the place of its placeholder', () => {
  const username = { element: 'strong' };
  expect(translatorFor('de').rich('You are signed in as {username}.', { username })).toEqual([
    'Sie sind als ',
    username,
    ' angemeldet.',
  ]);
});

test('a text with no translation says that it stayed English', () => {
  const t = translatorFor('fr');
  expect([t.lookUp('Save'), t.lookUp('constructor'), ENGLISH.lookUp('Outbox')]).toEqual([
    { text: 'Enregistrer' },
    { text: 'constructor', lang: 'en' },
    { text: 'Outbox' },
  ]);
});

test('a time in a mail names its zone', () => {
  expect(translatorFor('de').time(Date.UTC(2030, 0, 31, 17))).toBe(
    '31. Januar 2030 um 17:00:00 UTC',
  );
});
