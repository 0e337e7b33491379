import { auditedApplicationFields } from '@rolebook/applications';
import type { Transaction } from '@rolebook/database';
import {
  auditedRoleFields,
  type Changes,
  changesBetween,
  type User,
  type UserUpdate,
} from '@rolebook/directory';
import { auditedProviderFields, Identity, keepsLinks } from '@rolebook/providers';
import type { Change } from '../model/plan.js';
import type { Transition } from './planner.js';
import { type Revision, revisionsOf } from './revisions.js';

const NEW_SECRET: Changes = { clientSecret: { from: '(hidden)', to: '(new)' } };

/** The roles, then the applications, then the providers that change, each by name. */
export async function changesOf(tx: Transaction, transition: Transition): Promise<Change[]> {
  return [
    roleChanges(transition),
    applicationChanges(transition),
    await providerChanges(tx, transition),
  ].flatMap((changes) => changes.toSorted((a, b) => (a.name < b.name ? -1 : 1)));
}

function roleChanges({ before: from, after: to, users }: Transition): Change[] {
  const members = memberChanges(users);
  return revisionsOf(from.catalog.roles, to.catalog.roles).flatMap(({ before, after }) => {
    const changes = changesBetween(
      before && auditedRoleFields(before),
      after && auditedRoleFields(after),
    );
    const moved = after && members.get(after.id);
    if (moved) changes.members = { from: moved.from.toSorted(), to: moved.to.toSorted() };
    return changeOf('role', { before, after }, changes);
  });
}

/** By role: the usernames of those who cease to be permanent members, and of those who begin to. */
function memberChanges(users: readonly UserUpdate[]): Map<number, Record<'from' | 'to', string[]>> {
  const byRole = new Map<number, Record<'from' | 'to', string[]>>();
  const note = (side: 'from' | 'to', user: User, other: User): void => {
    for (const { roleId, expiresAt } of user.grants) {
      const isShared = other.grants.some(
        (grant) => grant.roleId === roleId && grant.expiresAt === null,
      );
      if (expiresAt !== null || isShared) continue;
      const names = byRole.get(roleId) ?? { from: [], to: [] };
      byRole.set(roleId, names);
      names[side].push(user.username);
    }
  };
  for (const { before, after } of users) {
    note('from', before, after);
    note('to', after, before);
  }
  return byRole;
}

function applicationChanges({ before: from, after: to }: Transition): Change[] {
  return revisionsOf(from.applications, to.applications).flatMap(({ before, after }) => {
    const hasNewSecret = before && after?.secretHash && after.secretHash !== before.secretHash;
    return changeOf(
      'application',
      { before, after },
      {
        ...changesBetween(
          before && auditedApplicationFields(before),
          after && auditedApplicationFields(after),
        ),
        ...(hasNewSecret && NEW_SECRET),
      },
    );
  });
}

async function providerChanges(
  { manager }: Transaction,
  { before: from, after: to }: Transition,
): Promise<Change[]> {
  const found: Change[] = [];
  for (const { before, after } of revisionsOf(from.providers, to.providers)) {
    const changes = changesBetween(
      before && auditedProviderFields(before, from.catalog),
      after && auditedProviderFields(after, to.catalog),
    );
    if (before && after && before.sealedSecret !== after.sealedSecret)
      Object.assign(changes, NEW_SECRET);
    if (before && !(after && keepsLinks(before, after)))
      changes.linkedUsers = {
        from: await manager.countBy(Identity, { providerId: before.id }),
        to: 0,
      };
    found.push(...changeOf('provider', { before, after }, changes));
  }
  return found;
}

/** None if nothing differs. */
function changeOf(
  type: Change['type'],
  { before, after }: Revision<{ name: string }>,
  changes: Changes,
): Change[] {
  const item = after ?? before;
  if (!item || Object.keys(changes).length === 0) return [];
  const action = before && after ? 'update' : after ? 'create' : 'delete';
  return [{ action, type, name: item.name, changes }];
}
