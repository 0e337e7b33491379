import { explain, type Reason } from '@rolebook/directory';
import { ENGLISH, type Shown, type Translate } from '@rolebook/languages';

/**
 * A refusal in the reader's language. If any part of it has no translation, all of it is English.
 * `labelOf` calls the fields as a form does.
 */
export function refusalText(
  t: Translate,
  reason: Reason,
  labelOf: (field: string, t: Translate) => string = (field) => field,
): Shown {
  const english = explain(reason, (field) => labelOf(field, ENGLISH));
  if (t === ENGLISH) return { text: english };
  let isWhole = true;
  const text = explain(
    reason,
    (field) => labelOf(field, t),
    (key, values) => {
      const translated = t.refusal(key, values);
      isWhole &&= translated !== undefined;
      return translated ?? '';
    },
  );
  return isWhole ? { text } : { text: english, lang: 'en' };
}
