import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import {
  type Actor,
  blankRole,
  enforce,
  type Permission,
  policy,
  Refusal,
  RoleCatalogCache,
  RoleWriter,
  UsersService,
  withFreshActor,
} from '@rolebook/directory';
import type { NewToken } from './token.schemas.js';
import { type IssuedToken, TokensService } from './tokens.service.js';

/** What a program needs: one permission, through a role of this name. */
export interface ServiceKind {
  role: string;
  description: string;
  permission: Permission;
  token: NewToken;
}

/** Users who have no password and one token, for programs. */
@Injectable()
export class ServiceAccounts {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly roles: RoleWriter,
    private readonly users: UsersService,
    private readonly tokens: TokensService,
  ) {}

  /** Creates the account and its token, and its role if that is missing. */
  create(caller: Actor, username: string, kind: ServiceKind): Promise<IssuedToken> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.createServiceAccount(actor));
        const { description, permission } = kind;
        const existing = (await this.catalogs.within(tx)).byName(kind.role);
        if (
          existing &&
          (existing.permissions.join() !== permission ||
            existing.includes.length > 0 ||
            existing.provisioned)
        ) {
          throw new Refusal('conflict', {
            code: 'service-role-unfit',
            role: existing.name,
            permission,
          });
        }
        if (!existing)
          await this.roles.insert(tx, actor, [
            { ...blankRole(tx.next('roles'), kind.role), description, permissions: [permission] },
          ]);
        const { id } = await this.users.insert(
          tx,
          actor,
          { username, role: { name: kind.role } },
          null,
        );
        return this.tokens.insert(tx, actor, id, kind.token);
      }),
    );
  }
}
