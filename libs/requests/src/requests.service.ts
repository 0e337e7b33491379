import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  endOf,
  enforce,
  type FreshActor,
  policy,
  Refusal,
  type Role,
  type RoleCatalog,
  RoleCatalogCache,
  type UserDetails,
  UserEditor,
  UserReader,
  userTarget,
  withFreshActor,
  withGrant,
} from '@rolebook/directory';
import { AccessRequest, endOfAccess, type RequestCase } from './access-request.entity.js';
import { RequestMails } from './request-mails.js';
import { RequestReader } from './request-reader.js';
import { canBeAskedFor, obstacleTo, type Step, STEPS, takeStep } from './request-rules.js';
import type { NewRequest, Verdict } from './request.schemas.js';

/** Asking for a role for some hours, and deciding on that. */
@Injectable()
export class RequestsService {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly reader: RequestReader,
    private readonly users: UserReader,
    private readonly userWriter: UserEditor,
    private readonly audit: AuditTrail,
    private readonly mails: RequestMails,
  ) {}

  ask(caller: UserDetails, { role: ref, hours, reason }: NewRequest): Promise<RequestCase> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.write(actor));
        const catalog = await this.catalogs.within(tx);
        const role = askableRole(catalog, ref);
        if (hours > role.maxHours)
          throw Refusal.invalid('hours', {
            code: 'too-many-hours',
            max: role.maxHours,
            role: role.name,
          });
        if (await this.reader.hasPending(tx, caller.id, role.id))
          throw new Refusal('conflict', { code: 'request-already-pending', role: role.name });
        const request: AccessRequest = {
          id: tx.next('access_requests'),
          userId: caller.id,
          roleId: role.id,
          hours,
          reason,
          createdAt: tx.now,
          outcome: null,
          deciderId: null,
          deciderName: null,
          decidedAt: null,
          comment: null,
        };
        await tx.manager.insert(AccessRequest, request);
        const asked = { request, role, user: await this.users.get(caller.id, tx) };
        await this.audit.record(tx, actor, [requestEvent(asked)]);
        await this.mails.tellApprovers(tx, asked, catalog);
        return asked;
      }),
    );
  }

  /** The write lock lets one step win, of any that race. */
  take(caller: Actor, id: number, step: Step, { comment = null }: Verdict): Promise<RequestCase> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const pending = await this.reader.load(id, tx);
        enforce(takeStep(actor, pending, step));
        const obstacle = obstacleTo(pending, step, tx.now);
        if (obstacle) throw new Refusal('conflict', obstacle);
        const decision = {
          outcome: STEPS[step],
          deciderId: actor.id,
          deciderName: actor.username,
          decidedAt: tx.now,
          comment,
        };
        await tx.manager.update(AccessRequest, { id }, decision);
        const decided = { ...pending, request: { ...pending.request, ...decision } };
        await this.audit.record(tx, actor, [requestEvent(decided)]);
        await this.grant(tx, actor, decided);
        await this.mails.tellRequester(tx, decided);
        return decided;
      }),
    );
  }

  /** Never shortens a grant. */
  private async grant(
    tx: Transaction,
    actor: FreshActor,
    { request, user, role }: RequestCase,
  ): Promise<void> {
    const end = endOfAccess(request);
    if (
      end === null ||
      user.grants.some(({ roleId, expiresAt }) => roleId === role.id && endOf(expiresAt) >= end)
    )
      return;
    await this.userWriter.update(tx, actor, [
      { before: user, after: withGrant(user, role, end, await this.catalogs.within(tx)) },
    ]);
  }
}

/** One refusal for all else, since not everyone may know which roles there are. */
function askableRole(catalog: RoleCatalog, { id, name, mayBeId }: NewRequest['role']): Role {
  const named =
    name === undefined
      ? catalog.byId(id ?? 0)
      : mayBeId
        ? catalog.byNameOrId(name)
        : catalog.byName(name);
  if (named && canBeAskedFor(named) && (id ?? named.id) === named.id) return named;
  throw Refusal.invalid('role', { code: 'role-not-requestable' });
}

function requestEvent({ request, user, role }: RequestCase): AuditEntry {
  const { id, hours, reason, outcome, comment } = request;
  return {
    action: `request.${outcome ?? 'created'}`,
    target: userTarget(user),
    changes: changesBetween(undefined, {
      requestId: id,
      role: role.name,
      hours,
      ...(outcome ? { comment } : { reason }),
    }),
    roleIds: [role.id],
  };
}
