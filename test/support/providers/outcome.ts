import { until } from '../processes.js';

/**
 * Runs a sign-in that must fail at a provider, and gives what came of it: the `status`, the page's
 * `alert`, the `user` who is signed in, and the `cause` that the server logged.
 */
export async function failureAt({ run }, name, signIn) {
  const pattern = new RegExp(`A sign-in at the provider ${name} failed\\. (.*)`, 'g');
  const causes = () => [...(run.stdout + run.stderr).matchAll(pattern)].map(([, cause]) => cause);
  const before = causes().length;
  const { status, alert, user } = await signIn();
  if (user) return { status, alert, user };
  const cause = await until(`the cause of "${alert}" in the log`, () => causes()[before], 10_000);
  return { status, alert, user, cause: cause.replaceAll('\\"', '"') };
}

/** What `failureAt` gives for a refusal. */
export const refused = (alert, cause) => ({
  status: 403,
  alert: expect.stringContaining(alert),
  user: undefined,
  cause: expect.stringContaining(cause),
});
