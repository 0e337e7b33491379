import type { Condition, Listing } from '@rolebook/database';

export function roleListing(conditions: Condition[]): Listing {
  return {
    from: 'roles',
    id: 'id',
    conditions,
    sortKeys: { name: { column: 'name_key', unique: true } },
  };
}
