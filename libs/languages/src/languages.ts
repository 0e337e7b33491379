/** Each language's own name, by its BCP 47 tag. All but English have a file in `texts`. */
export const LANGUAGES = {
  en: 'English',
  de: 'Deutsch',
  es: 'Español',
  fr: 'Français',
  'pt-BR': 'Português (Brasil)',
  ja: '日本語',
  'zh-Hans': '简体中文',
} as const;

export type Language = keyof typeof LANGUAGES;

const TAGS = Object.keys(LANGUAGES) as Language[];

/**
 * The language for the first of these tags that has one, or else English. The region does not
 * matter, but the script does: `pt-PT` gets `pt-BR` and `zh-CN` gets `zh-Hans`, while `zh-TW` is
 * passed over.
 */
export function chooseLanguage(wanted: readonly (string | null | undefined)[]): Language {
  for (const tag of wanted) {
    const written = tag && languageAndScript(tag);
    const match = written && TAGS.find((own) => languageAndScript(own) === written);
    if (match) return match;
  }
  return 'en';
}

function languageAndScript(tag: string): string | undefined {
  try {
    const { language, script } = new Intl.Locale(tag).maximize();
    return `${language}-${script}`;
  } catch {
    return undefined;
  }
}
