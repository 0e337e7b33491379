import { ENGLISH, type Translate } from '@rolebook/languages';
import { type Problem, titleOf } from '../http/problem.js';
import { Link } from './components/link.js';
import { translated, type TranslatedView } from './page.js';
import { refusalText } from './refusal-text.js';

export function errorView({ status, reason }: Problem, requestId: string): TranslatedView {
  return translated((t) => {
    const [title, advice] = headingOf(status, t);
    const detail = refusalText(t, reason);
    const content = (
      <div class="card message">
        <p class="status">{status}</p>
        <h1>{title}</h1>
        <p>
          <span data-detail lang={detail.lang}>
            {detail.text}
          </span>{' '}
          {advice}
        </p>
        <Link to="/" class="button primary">
          {t('Go to the start page')}
        </Link>
        <p class="hint">
          {t('Request id')} <code>{requestId}</code>
        </p>
      </div>
    );
    return { title, content };
  });
}

function headingOf(status: number, t: Translate): [heading: string, advice: string] {
  const headings: Record<number, [string, string]> = {
    400: [t('That request could not be read'), t('Check the address, or go back and try again.')],
    401: [t('Those credentials were not accepted'), t('Check your username and password.')],
    403: [t('You may not do that'), t('An admin can grant you a role that allows it.')],
    404: [t('Nothing here'), t('It may have been deleted, or the address may be mistyped.')],
    429: [t('Too many attempts'), t('Wait a little, then try again.')],
    503: [t('The service is busy'), t('Try again in a moment.')],
  };
  // HTTP names its statuses in English only.
  const other = t === ENGLISH ? titleOf(status) : t('That did not work');
  return headings[status] ?? [other, t('Go back and try again.')];
}
