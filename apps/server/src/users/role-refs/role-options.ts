import type { Role } from '@rolebook/directory';
import type { Field } from '@rolebook/hypermedia';

export const ROLE_SUGGESTIONS = '/roles?sort=name';

/** For a field that takes one or more of these roles. */
export function roleOptions(roles: readonly Role[]): Pick<Field, 'options' | 'suggestions'> {
  return { options: roles.map(({ name }) => name), suggestions: ROLE_SUGGESTIONS };
}
