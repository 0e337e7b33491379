import { Injectable } from '@nestjs/common';
import { Database, findPage, isIn, type Page, type PageRequest } from '@rolebook/database';
import { And, IsNull, LessThanOrEqual, MoreThan, Or } from 'typeorm';
import type { Actor } from '../access/actor.js';
import { enforce } from '../access/decision.js';
import { withFreshActor } from '../access/fresh-actor.js';
import * as policy from '../access/policy.js';
import { Grant } from '../model/grant.entity.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { RoleCatalogCache } from '../roles/role-catalog-cache.js';
import { roleListing } from '../roles/role-listing.js';
import { RoleResolver } from '../roles/role-resolver.js';
import { RoleWriter } from '../roles/role-writer.js';
import { UserEditor } from './user-editor.js';
import { withGrant, withoutGrant } from './user-edits.js';
import { UserReader } from './user-reader.js';
import type { NewGrant, NewMember } from './user.schemas.js';

export interface UserGrant {
  user: User;
  grant: Grant;
}

@Injectable()
export class GrantsService {
  constructor(
    private readonly database: Database,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly catalogs: RoleCatalogCache,
    private readonly roleWriter: RoleWriter,
  ) {}

  async list(
    actor: Actor,
    userId: number,
    query: PageRequest,
  ): Promise<{ user: User; page: Page<Grant> }> {
    enforce(policy.beSelfOrHold(actor, userId, 'users:read'));
    const user = await this.reader.get(userId);
    const grants = new Map(user.grants.map((grant) => [grant.roleId, grant]));
    const page = await findPage(
      this.database.reader,
      roleListing([isIn('id', [...grants.keys()])]),
      query,
    );
    return { user, page: { ...page, items: page.items.flatMap((id) => grants.get(id) ?? []) } };
  }

  async get(actor: Actor, userId: number, roleId: number): Promise<UserGrant> {
    enforce(policy.beSelfOrHold(actor, userId, 'users:read'));
    return grantOf(await this.reader.get(userId), roleId);
  }

  /** The grants that end first, of those that end before `until`. */
  async endingSoon(actor: Actor, until: number, limit: number): Promise<UserGrant[]> {
    enforce(policy.hold(actor, 'users:read'));
    const now = Date.now();
    const ending = await this.database.scanner.find(Grant, {
      relations: { role: true, user: { role: true, grants: { role: true } } },
      where: {
        expiresAt: And(MoreThan(now), LessThanOrEqual(until)),
        user: { grants: { expiresAt: Or(IsNull(), MoreThan(now)) } },
      },
      order: { expiresAt: 'ASC' },
      take: limit,
    });
    return ending.flatMap((grant) => (grant.user ? [{ user: grant.user, grant }] : []));
  }

  grant(caller: Actor, userId: number, input: NewGrant): Promise<UserGrant & { isNew: boolean }> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const before = await this.reader.get(userId, tx);
        enforce(policy.manageUser(actor, before));
        const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
        const role = resolver.existingOrNew(input.role, 'role');
        const expiresAt = input.expiresAt ?? null;
        enforce(policy.grant(actor, { roleId: role.id, expiresAt }));
        const after = withGrant(before, role, expiresAt, resolver.catalog);
        await this.roleWriter.insert(tx, actor, resolver.takeDrafts());
        await this.editor.update(tx, actor, [{ before, after }]);
        const isNew = before.grants.every(({ roleId }) => roleId !== role.id);
        return { ...grantOf(after, role.id), isNew };
      }),
    );
  }

  /** Grants the role to a user who is given by id or by name. */
  async addMember(
    caller: Actor,
    roleId: number,
    { user, expiresAt }: NewMember,
  ): Promise<UserGrant & { isNew: boolean }> {
    enforce(policy.writeUsers(caller));
    const { id } = (await this.catalogs.current()).get(roleId);
    const [found] =
      typeof user === 'number'
        ? await this.reader.byIds([user])
        : [await this.reader.byTypedName(user, 'user')];
    if (!found) throw Refusal.invalid('user', { code: 'unknown-user', user });
    return this.grant(caller, found.id, { role: { id }, expiresAt });
  }

  revoke(caller: Actor, userId: number, roleId: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const before = await this.reader.get(userId, tx);
        enforce(policy.manageUser(actor, before));
        const { grant } = grantOf(before, roleId);
        const after = withoutGrant(before, grant.roleId, await this.catalogs.within(tx));
        await this.editor.update(tx, actor, [{ before, after }]);
      }),
    );
  }
}

function grantOf(user: User, roleId: number): UserGrant {
  const grant = user.grants.find((held) => held.roleId === roleId);
  if (!grant) throw Refusal.notFound('grant');
  return { user, grant };
}
