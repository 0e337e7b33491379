import { fieldsOf, withQuery } from '@rolebook/hypermedia';
import { ActionForm, type View } from '@rolebook/web';
import { z } from 'zod';

export const loginForm = z.strictObject({
  username: z.string().meta({ title: 'Username' }),
  password: z.string().meta({ title: 'Password', format: 'password' }),
});

/**
 * Only ever a path below this site's root. Two dots are refused wherever they stand in it, since
 * browsers and proxies disagree on what ends a segment: `#`, `;`, `\` or `%2F`.
 */
export function returnPathOf(next: unknown): string {
  const isLocal = typeof next === 'string' && /^\/(?![/\\])[!-~]*$/.test(next);
  return isLocal && !/(?:\.|%2e){2}/i.test(next.split('?', 1)[0] ?? '') ? next : '/';
}

export function loginView(next: unknown): View {
  const path = returnPathOf(next);
  const target = withQuery('/login', { next: path === '/' ? undefined : path });
  const content = (
    <div class="card login">
      <h1>Sign in</h1>
      <ActionForm
        action={{ title: 'Sign in', method: 'POST', target, fields: fieldsOf(loginForm) }}
        wording={{
          username: { autocomplete: 'username' },
          password: { autocomplete: 'current-password' },
        }}
        class="single"
      />
    </div>
  );
  return { title: 'Sign in', content };
}
