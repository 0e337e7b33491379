/** Who may do what, and signing in. */
export const ACCESS_TEXTS = {
  'application-needs-role': {
    one: '{application} needs the role {roles}.',
    other: '{application} needs one of the roles {roles}.',
  },
  'permission-needed': 'This needs the permission {permission}.',
  'role-or-permission-needed': 'This needs {missing}.',
  'admin-needed': 'This needs the role ADMIN.',
  'read-only-token': 'This token is read-only.',
  'factors-of-another-user': 'People add only their own factors.',
  'token-cannot-change-factors': "A token cannot change its owner's factors.",
  'factors-need-recent-sign-in':
    'Sign in again first: changing your factors takes a sign-in of the last 10 minutes.',
  'role-out-of-reach':
    'You can grant only roles that you hold yourself, for no longer than you hold them.',
  'token-cannot-set-password': "A token cannot set its owner's password.",
  'own-password-needs-current':
    'To change your own password, give the current one on your own page.',
  'own-password-link': 'You cannot make a password link for yourself.',
  'email-needs-recent-sign-in':
    'Changing your own email takes your password, or a sign-in of the last 10 minutes.',
  'email-from-another-system': 'Another system supplied this email.',
  'attributes-need-admin': 'Only an admin may change the attributes {attributes}.',
  'own-email-confirmation': 'Another admin must confirm your email.',
  'admin-email-unconfirmed':
    'This user is an admin whose email no admin has confirmed. Confirm it first, or copy the link.',
  'token-cannot-issue-tokens': 'A token cannot issue tokens.',
  'provisioning-needs-token': 'Provisioning takes a token.',
  'admin-not-provisioned':
    'This user holds ADMIN through a role that is not provisioned, and can only be disabled.',
  'user-out-of-reach': 'This user has a role that you do not hold, or has it for longer than you.',
  'second-factor-or-token-needed': 'This needs a second factor, or a token.',
  'token-cannot-start-session': 'A token starts no session.',
  'second-factor-needed': 'This needs a second factor.',
  'enrolment-needed': 'One of your roles requires a second factor. Set one up first.',
  'application-needs-second-factor': '{application} needs a second factor.',
  'session-ended': 'The session has ended.',
  'session-needed': 'This needs a session.',
  'credentials-ended': 'These credentials are no longer valid.',
  'approver-needed': "This is for the role's approvers, or an admin.",
  'request-of-another-user': 'Only the person who asked can withdraw a request.',
  'own-request': 'No one decides on their own request.',
  'route-closed': 'This route is closed.',
  'cross-site-request': 'This request came from a page on another site, so it was refused.',
  'wrong-credentials': 'The username or password is wrong.',
  'unknown-device-code':
    'That code is wrong, has expired or has been used. Check it, or start again on your device.',
  'passkey-not-added': 'The passkey was not accepted. Try again.',
  'wrong-passkey': 'The passkey was not accepted.',
  'wrong-client-secret': 'The client secret is wrong.',
  'missing-client-secret': 'The client sent no secret.',
  'unexpected-client-secret': 'The client is public, but sent a secret.',
  'unregistered-redirect-uri': 'The redirect URI is not registered.',
  'changed-redirect-uri': 'The redirect URI is not the one that the sign-in began with.',
  'sign-in-lapsed': 'That sign-in has lapsed. Start again.',
  'gate-sign-in-lapsed':
    'This sign-in has lapsed, or began in another browser. Allow cookies for {application}, and open it again.',
  'too-many-sign-ins': 'Too many failed sign-ins. Try again in {seconds} seconds.',
  'too-many-device-codes': 'Too many wrong codes. Try again in {seconds} seconds.',
  'not-signed-in':
    'Sign in with a username and password, or with a token. Accounts with a second factor use a token.',
  'provisioning-token-needed': 'Send a Bearer token whose owner has users:provision.',
} as const;
