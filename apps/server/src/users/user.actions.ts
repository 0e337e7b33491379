// What a caller may do to users, as forms. The policy decides; nothing here is a rule.
import {
  type Actor,
  ADMIN,
  BULK_ACTIONS,
  bulkChange,
  formatAttributes,
  GUEST,
  newGrant,
  newUser,
  passwordChange,
  policy,
  type User,
  userChanges,
  type UserDetails,
} from '@rolebook/directory';
import {
  type Action,
  type Actions,
  type Field,
  fieldsOf,
  withOverrides,
} from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { offer } from '@rolebook/web';
import { roleOptions } from './role-refs/role-options.js';

type Overrides = Record<string, Partial<Field> | false>;

const IMPORT_FILE: Field = {
  name: 'file',
  prompt: 'File',
  type: 'file',
  required: true,
  multiple: false,
};

export function usersLink(actor: UserDetails): string | undefined {
  return offer(policy.hold(actor, 'users:read'), () => '/users');
}

export function userLink(actor: Actor, { id }: User): string | undefined {
  return offer(policy.beSelfOrHold(actor, id, 'users:read'), () => `/users/${id}`);
}

export function actionsOnUsers(actor: UserDetails, canInvite: boolean): Actions {
  return {
    create: offer(policy.writeUsers(actor), () => {
      const options = grantableRoles(actor, null);
      const overrides: Overrides = {
        enabled: { value: true },
        role: options,
        roles: options,
      };
      const fields = withOverrides(fieldsOf(newUser), ({ name }) => overrides[name]);
      return { title: 'Add user', method: 'POST', target: '/users', fields };
    }),
    bulk: offer(policy.writeUsers(actor), () => {
      const overrides: Overrides = {
        action: { options: BULK_ACTIONS.filter((action) => action !== 'invite' || canInvite) },
        role: grantableRoles(actor, Date.now()),
      };
      const fields = withOverrides(fieldsOf(bulkChange), ({ name }) => overrides[name]);
      return { title: 'Change many users', method: 'POST', target: '/users/bulk', fields };
    }),
    import: offer(policy.administer(actor), () => ({
      title: 'Import',
      method: 'POST',
      target: '/users/import',
      contentType: 'multipart/form-data',
      fields: [IMPORT_FILE],
    })),
  };
}

export function actionsOnUser(user: User, actor: UserDetails): Actions {
  const target = `/users/${user.id}`;
  return {
    update: offer(policy.editOwnFields(actor, user), () => ({
      title: translatable('Save'),
      method: 'PATCH',
      target,
      fields: editableFields(user, actor),
    })),
    delete: user.isLastAdmin
      ? undefined
      : offer(policy.manageUser(actor, user), () => ({
          title: 'Delete user',
          method: 'DELETE',
          target,
          fields: [],
        })),
    // One's own takes the current password, and someone who signs in at a provider may have none.
    'change-password':
      user.id === actor.id && user.passwordHash === null
        ? undefined
        : offer(policy.setPassword(actor, user), () => changePassword(user, actor)),
    grant: grantAction(user, actor),
  };
}

export function grantAction(user: User, actor: UserDetails): Action | undefined {
  return offer(policy.manageUser(actor, user), () => {
    const options = grantableRoles(actor, Date.now());
    const fields = withOverrides(fieldsOf(newGrant), ({ name }) =>
      name === 'role' ? options : undefined,
    );
    return { title: 'Grant', method: 'POST', target: `/users/${user.id}/roles`, fields };
  });
}

/** Whether the user has this grant, and revoking it would succeed. */
export function mayRevoke(actor: Actor, user: User, roleId: number): boolean {
  const others = user.grants.filter((grant) => grant.roleId !== roleId);
  // Revoking GUEST from someone who has nothing else would only give it back.
  const isFallback = roleId === GUEST && others.every(({ expiresAt }) => expiresAt !== null);
  const isNeeded = roleId === ADMIN && user.isLastAdmin;
  return (
    others.length < user.grants.length &&
    !isFallback &&
    !isNeeded &&
    policy.manageUser(actor, user).allowed
  );
}

function editableFields(user: User, actor: UserDetails): Field[] {
  const overrides: Overrides = {
    username: { value: user.username },
    email: { value: user.email },
    firstName: { value: user.firstName },
    lastName: { value: user.lastName },
    mobile: { value: user.mobile },
    language: { value: user.language },
    attributes: { value: formatAttributes(user.attributes) },
    enabled: { value: user.enabled },
    // No value: a client that sent back an old one would grant that role again.
    role: grantableRoles(actor, null),
    roles: false,
  };
  const mayEditAll = policy.manageUser(actor, user).allowed;
  const isEditable = (name: string): boolean =>
    mayEditAll || policy.OWN_FIELDS.some((own) => own === name);
  return withOverrides(fieldsOf(userChanges), ({ name }) => isEditable(name) && overrides[name]);
}

function changePassword(user: User, actor: UserDetails): Action {
  const isOwn = user.id === actor.id;
  const fields = withOverrides(fieldsOf(passwordChange), ({ name }) =>
    name === 'currentPassword' ? isOwn && { required: true } : undefined,
  );
  return {
    title: isOwn ? translatable('Change password') : 'Set password',
    method: 'POST',
    target: `/users/${user.id}/password`,
    fields,
  };
}

function grantableRoles(actor: UserDetails, expiresAt: number | null): Partial<Field> {
  return roleOptions(
    actor.catalog.roles.filter(
      (role) => policy.grant(actor, { roleId: role.id, expiresAt }).allowed,
    ),
  );
}

export function signOutAction(user: User, actor: Actor): Action | undefined {
  return offer(policy.revokeCredentials(actor, user), () => ({
    title: translatable('Sign out everywhere'),
    method: 'POST',
    target: `/users/${user.id}/sign-out`,
    fields: [],
  }));
}
