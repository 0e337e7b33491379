const HOW_TO_DELETE =
  'Add ?members=revoke to take it from them, or ?members=delete to also delete the users who have no other role.';

/** What the present state of the directory rules out. */
export const STATE_TEXTS = {
  'not-found': {
    application: 'There is no such application.',
    description: 'There is no such description.',
    endpoint: 'There is no such endpoint.',
    event: 'There is no such event.',
    factor: 'There is no such factor.',
    file: 'There is no such file.',
    grant: 'There is no such grant.',
    group: 'There is no such group.',
    identity: 'There is no such linked account.',
    image: 'There is no such image.',
    mail: 'There is no such mail.',
    provider: 'There is no such provider.',
    request: 'There is no such request.',
    role: 'There is no such role.',
    session: 'There is no such session.',
    'sign-in': 'There is no such sign-in.',
    token: 'There is no such token.',
    user: 'There is no such user.',
    'past-user': 'There is no such user at that time.',
  },
  'stale-version': {
    user: 'The user has changed since you read it. Nothing was saved.',
    role: 'The role has changed since you read it. Nothing was saved.',
    application: 'The application has changed since you read it. Nothing was saved.',
    provider: 'The provider has changed since you read it. Nothing was saved.',
    appearance: 'The appearance has changed since you read it. Nothing was saved.',
  },
  'already-exists': {
    user: 'The user exists already. Nothing was saved.',
    role: 'The role exists already. Nothing was saved.',
    application: 'The application exists already. Nothing was saved.',
    provider: 'The provider exists already. Nothing was saved.',
    appearance: 'The appearance exists already. Nothing was saved.',
  },
  'excluded-version': {
    user: 'The user is at a version that you ruled out. Nothing was saved.',
    role: 'The role is at a version that you ruled out. Nothing was saved.',
    application: 'The application is at a version that you ruled out. Nothing was saved.',
    provider: 'The provider is at a version that you ruled out. Nothing was saved.',
    appearance: 'The appearance is at a version that you ruled out. Nothing was saved.',
  },
  'conflicting-input': '{faults}.',
  'bulk-refused': {
    name: 'Nothing was changed, because of {user}. {cause}',
    id: 'Nothing was changed, because of user {user}. {cause}',
  },
  'role-has-dependents': '{role} is named by {dependents}. Take it out there first.',
  'request-not-pending': {
    approved: 'The request is approved, and no longer pending.',
    denied: 'The request is denied, and no longer pending.',
    withdrawn: 'The request is withdrawn, and no longer pending.',
    lapsed: 'The request is lapsed, and no longer pending.',
  },
  'role-in-use': {
    '+members': {
      one: `{role} has {count} member. ${HOW_TO_DELETE}`,
      other: `{role} has {count} members. ${HOW_TO_DELETE}`,
    },
    '+includers': `{role} is included by {includers}. ${HOW_TO_DELETE}`,
    '+members+includers': {
      one: `{role} has {count} member and is included by {includers}. ${HOW_TO_DELETE}`,
      other: `{role} has {count} members and is included by {includers}. ${HOW_TO_DELETE}`,
    },
    '+approvals': `{role} approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
    '+members+approvals': {
      one: `{role} has {count} member and approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
      other: `{role} has {count} members and approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
    },
    '+includers+approvals': `{role} is included by {includers} and approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
    '+members+includers+approvals': {
      one: `{role} has {count} member and is included by {includers} and approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
      other: `{role} has {count} members and is included by {includers} and approves requests for {approvesFor}. ${HOW_TO_DELETE}`,
    },
  },
  'last-admin':
    'This would remove the last admin. First give ADMIN, directly and with no end, to another enabled user who has a password.',
  'built-in-role': '{role} is built in and cannot be deleted.',
  'group-in-use':
    '{role} is included by another role, or approves its requests. An admin must take it out there first.',
  'email-changed': "That is not this user's email. It may just have changed.",
  'application-has-no-address':
    '{application} has no address, so there is nowhere to return to. An admin can give it one.',
  'public-client': 'A public client has no secret.',
  'too-many-factors': 'A user can have {max} factors. Remove one first.',
  'too-many-tokens': 'A user can have {max} tokens. Revoke one first.',
  'factor-already-confirmed': 'The factor is confirmed already.',
  'no-second-factor': 'Set up a second factor first.',
  'passkey-already-added': 'This passkey has been added already.',
  'link-ended': 'This link has been used, or has ended.',
  'link-for-disabled-user': 'A disabled user can have no password link.',
  'password-changed': 'The password has just been changed by someone else.',
  'service-role-unfit':
    'The role {role} must give {permission} and nothing else, and not be provisioned. Change it or rename it.',
  'request-already-pending': 'You have a pending request for {role} already.',
  'requester-disabled': '{user} is disabled.',
  'role-no-longer-requestable': '{role} can no longer be asked for.',
  'role-hours-lowered': '{role} can now be had for {max} hours at most.',
  'page-needs-mail': 'This page needs SMTP_URL and MAIL_FROM.',
} as const;
