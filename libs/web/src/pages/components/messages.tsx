import { explain } from '@rolebook/directory';
import type { VNode } from 'preact';
import { type RefusedForm, useScreen } from './screen.js';

/** What the last form led to. */
export function Messages(): VNode {
  const { notice, refused } = useScreen();
  return (
    <>
      {notice && (
        <div class="notice" role="status">
          {notice.text}
          {notice.secret && (
            <p class="secret">
              <code id="secret">{notice.secret}</code>
              <button type="button" class="small" data-copy="secret" hidden>
                Copy
              </button>
            </p>
          )}
        </div>
      )}
      {refused && (
        <div class="notice danger" role="alert">
          {summaryOf(refused)}
        </div>
      )}
    </>
  );
}

function summaryOf({ problem: { status, reason }, fields }: RefusedForm): string {
  const labelOf = (path: string): string =>
    fields?.find(({ name }) => name === path.replace(/\[\d+]$/, ''))?.prompt ?? wordsOf(path);
  const text = sentence(explain(reason, labelOf));
  return status === 412 ? `${text} Compare the present values, then try again.` : text;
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
