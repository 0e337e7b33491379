import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import { z } from 'zod';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { type FreshActor, withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { id } from '../fields/id.js';
import { expiry } from '../fields/instant.js';
import { zodError } from '../fields/parse.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { roleRef } from '../roles/role.fields.js';
import { UserEditor } from './user-editor.js';
import { withGrant, withoutGrant } from './user-edits.js';
import { UserReader } from './user-reader.js';

export const BULK_ACTIONS = ['grant', 'revoke', 'disable', 'enable', 'invite'] as const;
export const MAX_BULK_USERS = 1000;

export const bulkChange = z
  .strictObject({
    action: z
      .enum(BULK_ACTIONS, zodError({ code: 'not-one-of', values: BULK_ACTIONS }))
      .meta({ title: 'Action' }),
    users: z
      .array(id)
      .min(1, zodError({ code: 'no-users' }))
      .max(MAX_BULK_USERS)
      .meta({ title: 'Users' }),
    role: roleRef.optional().describe('To grant or revoke.').meta({ title: 'Role' }),
    expiresAt: expiry,
  })
  .refine(({ action, role }) => !role || action === 'grant' || action === 'revoke', {
    path: ['role'],
    error: zodError({ code: 'only-with-grant-or-revoke' }),
  })
  .refine(({ action, expiresAt }) => !expiresAt || action === 'grant', {
    path: ['expiresAt'],
    error: zodError({ code: 'only-with-grant' }),
  });
export type BulkChange = z.output<typeof bulkChange>;

/** One change to many users, all or nothing, by the rules for changing one. */
@Injectable()
export class BulkChanges {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
  ) {}

  /** The number of users whom it changed. */
  apply(
    caller: Actor,
    change: BulkChange & { action: 'grant' | 'revoke' | 'disable' | 'enable' },
  ): Promise<number> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const edit = editFor(
          change,
          new RoleResolver(await this.catalogs.within(tx), tx, actor),
          actor,
        );
        const updates = await this.each(tx, actor, change.users, async (before) => {
          enforce(policy.manageUser(actor, before));
          return { before, after: edit(before) };
        });
        await this.editor.update(tx, actor, updates);
        return updates.filter(({ before, after }) => after.updatedAt !== before.updatedAt).length;
      }),
    );
  }

  /** Does the work for each user in turn. A refusal says whom it is about. */
  async each<T>(
    tx: Transaction,
    actor: FreshActor,
    ids: readonly number[],
    work: (user: User) => Promise<T>,
  ): Promise<T[]> {
    enforce(policy.writeUsers(actor));
    const results: T[] = [];
    for (const user of await this.reader.existing(ids, 'users', tx)) {
      try {
        results.push(await work(user));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const who = policy.hold(actor, 'users:read').allowed
          ? ({ variant: 'name', user: user.username } as const)
          : ({ variant: 'id', user: user.id } as const);
        throw new Refusal(
          error.kind,
          { code: 'bulk-refused', ...who, cause: error.reason },
          error.faults,
        );
      }
    }
    return results;
  }
}

function editFor(
  { action, role: ref, expiresAt = null }: BulkChange,
  resolver: RoleResolver,
  actor: Actor,
): (user: User) => User {
  if (action === 'disable' || action === 'enable')
    return (user) => ({ ...user, enabled: action === 'enable' });
  if (!ref) throw Refusal.invalid('role', { code: 'value-required' });
  const role = resolver.existing(ref, 'role');
  if (action === 'revoke') return (user) => withoutGrant(user, role.id, resolver.catalog);
  enforce(policy.grant(actor, { roleId: role.id, expiresAt }));
  return (user) => withGrant(user, role, expiresAt, resolver.catalog);
}
