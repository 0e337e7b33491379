import { explain } from '@rolebook/directory';
import { type Problem, titleOf } from '../http/problem.js';
import { Link } from './components/link.js';
import type { View } from './page.js';

const HEADINGS: Record<number, [heading: string, advice: string]> = {
  400: ['That request could not be read', 'Check the address, or go back and try again.'],
  401: ['Those credentials were not accepted', 'Check your username and password.'],
  403: ['You may not do that', 'An admin can grant you a role that allows it.'],
  404: ['Nothing here', 'It may have been deleted, or the address may be mistyped.'],
  429: ['Too many attempts', 'Wait a little, then try again.'],
  503: ['The service is busy', 'Try again in a moment.'],
};

export function errorView({ status, reason }: Problem, requestId: string): View {
  const [title, advice] = HEADINGS[status] ?? [titleOf(status), 'Go back and try again.'];
  const content = (
    <div class="card message">
      <p class="status">{status}</p>
      <h1>{title}</h1>
      <p>
        <span data-detail>{explain(reason)}</span> {advice}
      </p>
      <Link to="/" class="button primary">
        Go to the start page
      </Link>
      <p class="hint">
        Request id <code>{requestId}</code>
      </p>
    </div>
  );
  return { title, content };
}
