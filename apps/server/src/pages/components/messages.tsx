import type { VNode } from 'preact';
import type { Problem } from '../../http/problem.js';
import { useScreen } from './screen.js';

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
          {summaryOf(refused.problem)}
        </div>
      )}
    </>
  );
}

function summaryOf({ status, detail }: Problem): string {
  if (status === 412) return `${detail} Compare the present values, then try again.`;
  return detail.replace(/^[a-z]+(?:[A-Z][a-z]+)*/, (field) =>
    sentence(field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)),
  );
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
