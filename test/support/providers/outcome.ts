/**
 * Runs a sign-in that must fail at a provider, and gives what came of it: the `status`, the page's
 * `alert`, the `user` who is signed in, and the `cause` that the server logged.
 */
export async function failureAt({ log }, name, signIn) {
  const pattern = new RegExp(`A sign-in at the provider ${name} failed\\. (.*)`, 'g');
  const causes = async () => [...(await log()).matchAll(pattern)].map(([, cause]) => cause);
  const before = (await causes()).length;
  const { status, alert, user } = await signIn();
  if (user) return { status, alert, user };
  const cause = (await causes())[before];
  return { status, alert, user, cause: cause?.replaceAll('\\"', '"') };
}

/** What `failureAt` gives for a refusal. */
export const refused = (alert, cause) => ({
  status: 403,
  alert: expect.stringContaining(alert),
  user: undefined,
  cause: expect.stringContaining(cause),
});
