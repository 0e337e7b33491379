/** Signing in at a provider, and the links to accounts there. */
export const IDENTITY_TEXTS = {
  'unknown-provider': 'That way to sign in is not available.',
  'provider-sign-in-lapsed':
    'This sign-in has lapsed, or began in another browser. Allow cookies, and start again.',
  'email-not-verified': '{provider} has not confirmed that the email of that account is yours.',
  'email-outside-domains': 'Signing in with {provider} is not open to {email}.',
  'no-user-for-account': 'There is no user for {account} here. Ask an admin to add you.',
  'name-belongs-to-another-user': 'The name {account} belongs to another user here. Ask an admin.',
  'link-from-account':
    'Sign in another way first, and then link your account at {provider} under My account.',
  'user-linked-to-another-account':
    'Your user is linked to another account at {provider}. An admin can remove that link.',
  'account-linked-to-another-user': 'That account at {provider} is linked to another user.',
  'user-disabled': 'Your user is disabled. Ask an admin.',
  'last-way-to-sign-in': 'This is your last way to sign in, so you cannot remove it.',
  'identities-of-another-user': 'People link only their own accounts.',
  'identities-need-recent-sign-in':
    'Sign in again first: changing your linked accounts takes a sign-in of the last 10 minutes.',
} as const;
