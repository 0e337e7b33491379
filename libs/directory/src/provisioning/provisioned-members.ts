import { Injectable } from '@nestjs/common';
import { batchesOf, type Transaction } from '@rolebook/database';
import type { EntityManager } from 'typeorm';
import type { FreshActor } from '../access/fresh-actor.js';
import type { RoleCatalog } from '../model/role-catalog.js';
import type { Role } from '../model/role.entity.js';
import type { User } from '../model/user.entity.js';
import { Refusal } from '../refusals/refusal.js';
import { isGrantOfAny } from '../users/user-conditions.js';
import { UserEditor } from '../users/user-editor.js';
import { withGrant, withoutGrant } from '../users/user-edits.js';
import { UserReader } from '../users/user-reader.js';
import { highestId } from './group-ids.js';

export interface Member {
  id: number;
  username: string;
}

export interface MemberChanges {
  added: ReadonlySet<number>;
  /** `others` is everyone who is not among the added. */
  removed: ReadonlySet<number> | 'others';
}

/** The direct grants of a role, changed at a cost that goes by the change and not by the role. */
@Injectable()
export class ProvisionedMembers {
  constructor(
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
  ) {}

  list(manager: EntityManager, roleId: number): Promise<Member[]> {
    const [condition, ...values] = isGrantOfAny([roleId]);
    return manager.query(
      `SELECT u.id, u.username FROM grants g JOIN users u ON u.id = g.user_id WHERE ${condition} ORDER BY g.user_id`,
      values,
    );
  }

  /**
   * A member who is named again keeps the end that their grant has. The id of a deleted user or of
   * a group is skipped, because a provider would send it again at every sync.
   */
  async change(
    tx: Transaction,
    actor: FreshActor,
    role: Role,
    { added, removed }: MemberChanges,
    catalog: RoleCatalog,
  ): Promise<void> {
    const unknown = [...added].find((id) => id > highestId(tx));
    if (unknown) throw Refusal.invalid('members', { code: 'unknown-user', user: unknown });
    const present = new Set(
      removed === 'others' ? (await this.list(tx.manager, role.id)).map(({ id }) => id) : [],
    );
    const leaving =
      removed === 'others' ? [...present].filter((id) => !added.has(id)) : [...removed];
    const isMember = ({ grants }: User): boolean => grants.some(({ roleId }) => roleId === role.id);
    for (const ids of batchesOf([...added].filter((id) => !present.has(id)))) {
      const users = await this.reader.byIds(ids, tx);
      const updates = users
        .filter((user) => !isMember(user))
        .map((before) => ({ before, after: withGrant(before, role, null, catalog) }));
      await this.editor.update(tx, actor, updates);
    }
    for (const ids of batchesOf(leaving)) {
      const users = await this.reader.byIds(ids, tx);
      const updates = users
        .filter(isMember)
        .map((before) => ({ before, after: withoutGrant(before, role.id, catalog) }));
      await this.editor.update(tx, actor, updates);
    }
  }
}
