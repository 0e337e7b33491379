/** Sign-ins that fail at a provider. `{provider}` is its title. */
export const PROVIDER_ANSWER_TEXTS = {
  'provider-unreachable': '{provider} cannot be reached, or is too slow. Try again later.',
  'provider-refused': 'The sign-in at {provider} was cancelled or refused.',
  'provider-answer-invalid':
    'The answer from {provider} was not valid. Try again, and tell an admin if it keeps happening.',
  'provider-sign-in-not-fresh':
    '{provider} did not ask you to sign in again. Sign out there, and try again.',
  'not-in-organization':
    'Your account at {provider} is not a member of the organization that may sign in here.',
} as const;
