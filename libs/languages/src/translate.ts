import { readFileSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { chooseLanguage, type Language } from './languages.js';
import type { ValuesFor } from './placeholders.js';

/**
 * Writes English ICU messages in one language. The English text is the key, and must be a literal.
 *
 *     t('Hello, {name}', { name })
 *     t('{count, plural, one {# hour} other {# hours}}', { count })
 */
export interface Translate {
  <Text extends string>(text: Text, ...values: ValuesFor<Text>): string;
  readonly language: Language;
  /** For a text with elements in it: `t.rich('<a>Sign in</a> first.', { a: (words) => … })`. */
  rich<Text extends string>(text: Text, ...values: ValuesFor<Text, object>): (string | object)[];
  /** For a text that comes in a variable. It is translated if it was marked {@link translatable}. */
  lookUp(english: string): Shown;
  /** The text for a refusal's code, if this language has one. English ones are in the catalogue. */
  refusal(key: string, values: Record<string, string | number>): string | undefined;
  /** In UTC, for a mail. */
  time(instant: number): string;
}

export interface Shown {
  text: string;
  /** Set if the text stayed English amid another language. */
  lang?: 'en';
}

interface LanguageFile {
  texts: Record<string, string>;
  refusals: Record<string, string>;
}

const translators = new Map<Language, Translate>();

export const ENGLISH = translatorFor();

/** Marks a text with no placeholder that is translated later, such as a notice or a field's label. */
export function translatable(english: string): string {
  return english;
}

/**
 * For the first of these BCP 47 tags that has a language, or else for English. A language's file is
 * read when it is first needed.
 */
export function translatorFor(...wanted: (string | null | undefined)[]): Translate {
  const language = chooseLanguage(wanted);
  const t = translators.get(language) ?? createTranslator(language, readFile(language));
  translators.set(language, t);
  return t;
}

function readFile(language: Language): LanguageFile {
  if (language === 'en') return { texts: {}, refusals: {} };
  return JSON.parse(readFileSync(new URL(`./texts/${language}.json`, import.meta.url), 'utf8'));
}

function createTranslator(language: Language, file: LanguageFile): Translate {
  const texts = new Map(Object.entries(file.texts));
  const refusals = new Map(Object.entries(file.refusals));
  const parsed = new Map<string, IntlMessageFormat>();
  const format = (message: string, values?: Record<string, unknown>): (string | object)[] => {
    if (!values) return [message];
    const formatter = parsed.get(message) ?? new IntlMessageFormat(message, language);
    parsed.set(message, formatter);
    return [formatter.format<unknown>(values)].flat() as (string | object)[];
  };
  const rich = (text: string, values?: Record<string, unknown>): (string | object)[] =>
    format(texts.get(text) ?? text, values);
  const plain = (text: string, values?: Record<string, unknown>): string =>
    rich(text, values).join('');
  return Object.assign(plain, {
    language,
    rich,
    lookUp(english: string): Shown {
      const text = language === 'en' ? english : texts.get(english);
      return text === undefined ? { text: english, lang: 'en' } : { text };
    },
    refusal(key: string, values: Record<string, unknown>): string | undefined {
      const message = refusals.get(key);
      return message && format(message, values).join('');
    },
    time: (instant: number): string =>
      new Date(instant).toLocaleString(language, {
        dateStyle: 'long',
        timeStyle: 'long',
        hourCycle: 'h23',
        timeZone: 'UTC',
      }),
  });
}
