import type { VNode } from 'preact';
import { refusalText } from '../refusal-text.js';
import { useText, Worded } from './language.js';
import { type RefusedForm, useScreen } from './screen.js';

/** What the last form led to. */
export function Messages(): VNode {
  const { notice, refused } = useScreen();
  const t = useText();

  return (
    <>
      {notice && (
        <div class="notice" role="status">
          <Worded {...(notice.isTranslated ? notice : t.lookUp(notice.text))} />
          {notice.aboutSecret && (
            <>
              {' '}
              <Worded {...t.lookUp(notice.aboutSecret)} />
            </>
          )}
          {notice.secret && (
            <p class="secret">
              <code id="secret">{notice.secret}</code>
              <button
                type="button"
                class="small"
                data-copy="secret"
                data-copied={t('Copied')}
                hidden
              >
                {t('Copy')}
              </button>
            </p>
          )}
        </div>
      )}
      {refused && (
        <div class="notice danger" role="alert">
          <Summary {...refused} />
        </div>
      )}
    </>
  );
}

function Summary({ problem: { status, reason }, fields }: RefusedForm): VNode {
  const t = useText();
  const { text, lang } = refusalText(t, reason, (path, language) => {
    const field = fields?.find(({ name }) => name === path.replace(/\[\d+]$/, ''));
    return language.lookUp(field?.prompt ?? wordsOf(path)).text;
  });
  return (
    <>
      <Worded text={sentence(text)} lang={lang} />
      {status === 412 && ` ${t('Compare the present values, then try again.')}`}
    </>
  );
}

/** A field's name in the API, as a person would say it. */
export function wordsOf(field: string): string {
  if (field === 'passwordConfirm') return 'the confirmation';
  if (field.startsWith('attributes.')) return field.replace('s.', ' ');
  return field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
