import { LANGUAGES, type Translate } from '@rolebook/languages';
import type { Wording } from '@rolebook/web';

export function languageWording(t: Translate, stored: string | null = null): Wording {
  return { choices: languageChoices(stored), none: t('As in the browser') };
}

/** The languages by their own names, and a tag that the API has set, so that saving keeps it. */
export function languageChoices(stored: string | null): Wording['choices'] {
  const choices = Object.entries(LANGUAGES).map(([value, label]) => ({
    value,
    label,
    lang: value,
  }));
  const isListed = stored === null || Object.hasOwn(LANGUAGES, stored);
  return isListed ? choices : [...choices, { value: stored, label: stored }];
}
