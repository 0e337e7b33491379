import { type Resource, withQuery } from '@rolebook/hypermedia';
import { ActionButton, type Column, Link, Tags } from '@rolebook/web';
import type { VNode } from 'preact';
import type { UserDto } from '../../users/user.dto.js';
import type { RoleDto } from '../role.dto.js';

export const ROLE_WORDING = {
  description: { multiline: true },
  permissions: { hint: 'One a line, such as invoices:approve.' },
  includes: { hint: 'Holders of this role also count as holders of these.' },
  approvers: {
    none: 'None: it cannot be asked for',
    hint: 'Anyone can then ask for this role, and holders of that one decide.',
  },
  maxHours: { hint: 'How long someone may ask to hold this role. The default is 24.' },
  provisioned: {
    hint: 'An identity provider, such as Entra ID or Okta, then sees this role as a group. It can give it to anyone, rename it and delete it.',
  },
  requiresSecondFactor: {
    hint: 'Holders must set up a passkey or an authenticator app. Their scripts need tokens.',
  },
};

export function permissionTags({ permissions }: RoleDto, limit?: number): VNode | undefined {
  if (permissions.length === 0) return undefined;
  return (
    <Tags limit={limit}>
      {permissions.map((name) => (
        <code key={name}>{name}</code>
      ))}
    </Tags>
  );
}

export function includeTags({ includes }: RoleDto, limit?: number): VNode | undefined {
  if (includes.length === 0) return undefined;
  return (
    <Tags limit={limit}>
      {includes.map(({ data, links }) => (
        <Link key={data.id} to={links.self} class="tag">
          {data.name}
        </Link>
      ))}
    </Tags>
  );
}

/** With `query`, the browser comes back to that page of the members. */
export function removeColumn(query: Record<string, string> = {}): Column<Resource<UserDto>> {
  const cell = (user: Resource<UserDto>): VNode => {
    const action = user.actions()['remove-member'];
    return (
      <ActionButton
        action={action && { ...action, target: withQuery(action.target, query) }}
        subject={user.data.username}
        class="small danger quiet"
      />
    );
  };
  return { label: 'Actions', isActions: true, cell };
}
