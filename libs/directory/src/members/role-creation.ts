import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { Passwords } from '@rolebook/passwords';
import { z } from 'zod';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { id } from '../fields/id.js';
import { zodError } from '../fields/parse.js';
import type { Role } from '../model/role.entity.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { editedRole, requireFreeName } from '../roles/role-edits.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { RoleWriter } from '../roles/role-writer.js';
import { roleReplacement } from '../roles/role.schemas.js';
import { UserEditor } from '../users/user-editor.js';
import { draftUser, withGrant } from '../users/user-edits.js';
import { UserReader } from '../users/user-reader.js';
import { newUser } from '../users/user.schemas.js';

const existingUser = z.strictObject({ id });

export const newRole = roleReplacement.extend({
  users: z
    .array(
      z
        .union([
          existingUser.transform((user) => ({ existingId: user.id })),
          newUser.refine((user) => user.id === undefined, {
            path: ['id'],
            error: zodError({ code: 'id-not-alone' }),
          }),
        ])
        .describe('An existing user as {id}, or a new user, who gets this role as primary.'),
    )
    .max(1000)
    .optional(),
});
export type NewRole = z.output<typeof newRole>;

/** Creates a role together with its first members. */
@Injectable()
export class RoleCreation {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly writer: RoleWriter,
    private readonly users: UserReader,
    private readonly userWriter: UserEditor,
    private readonly passwords: Passwords,
  ) {}

  async create(caller: Actor, { users = [], ...input }: NewRole): Promise<Role> {
    enforce(policy.administer(caller));
    const hashes: (string | null)[] = [];
    for (const user of users) {
      hashes.push(
        'password' in user && user.password ? await this.passwords.hash(user.password) : null,
      );
    }
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        requireFreeName(input.name, resolver);
        const role = resolver.draft(input.name, null, 'name');
        Object.assign(role, editedRole(role, input, resolver));

        const created = new Map<User, string>();
        const existing = new Map<number, User>();
        for (const [n, user] of users.entries()) {
          if ('existingId' in user) {
            const [found] = await this.users.byIds([user.existingId], tx);
            if (!found)
              throw Refusal.invalid(`users[${n}].id`, {
                code: 'unknown-user',
                user: user.existingId,
              });
            existing.set(found.id, found);
            continue;
          }
          const others = [...(user.role ? [user.role] : []), ...(user.roles ?? [])];
          const primary = { name: role.name };
          const fields = { ...user, role: primary, roles: [...others, primary] };
          created.set(
            draftUser(tx, fields, hashes[n] ?? null, resolver, `users[${n}].`),
            `users[${n}].`,
          );
        }
        await this.writer.insert(tx, actor, resolver.takeDrafts());
        await this.userWriter.insert(
          tx,
          actor,
          [...created.keys()],
          (user) => created.get(user) ?? '',
        );
        const grants = [...existing.values()].map((before) => ({
          before,
          after: withGrant(before, role, null, resolver.catalog),
        }));
        await this.userWriter.update(tx, actor, grants);
        return role;
      }),
    );
  }
}
