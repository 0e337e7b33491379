import { Injectable } from '@nestjs/common';
import { ApplicationWriter } from '@rolebook/applications';
import type { Transaction } from '@rolebook/database';
import { type FreshActor, RoleWriter, UserEditor } from '@rolebook/directory';
import { ProviderWriter } from '@rolebook/providers';
import type { Transition } from './planning/planner.js';
import { type Revision, revisionsOf } from './planning/revisions.js';

interface Writer<T> {
  save(tx: Transaction, actor: FreshActor, before: T | undefined, after: T): Promise<void>;
  remove(tx: Transaction, actor: FreshActor, item: T): Promise<void>;
}

/** Hands a transition to the usual writers, which skip what has not changed. */
@Injectable()
export class ConfigWriter {
  constructor(
    private readonly roles: RoleWriter,
    private readonly applications: ApplicationWriter,
    private readonly providers: ProviderWriter,
    private readonly users: UserEditor,
  ) {}

  /** New roles come first and deleted ones last, since all else refers to them. */
  async write(
    tx: Transaction,
    actor: FreshActor,
    { before: from, after: to, users }: Transition,
  ): Promise<void> {
    // The editor has rules of its own, such as that of the last admin, and takes a dry run.
    if (tx.isDryRun) return this.users.update(tx, actor, users);
    const roles = revisionsOf(from.catalog.roles, to.catalog.roles);
    await this.roles.insert(
      tx,
      actor,
      roles.flatMap(({ before, after }) => (!before && after) || []),
    );
    await this.roles.update(
      tx,
      actor,
      roles.flatMap(({ before, after }) => (before && after ? { before, after } : [])),
    );
    await writeEach(tx, actor, this.applications, revisionsOf(from.applications, to.applications));
    await writeEach(tx, actor, this.providers, revisionsOf(from.providers, to.providers));
    await this.users.update(tx, actor, users);
    await this.roles.remove(
      tx,
      actor,
      roles.flatMap(({ before, after }) => (!after && before) || []),
    );
  }
}

async function writeEach<T>(
  tx: Transaction,
  actor: FreshActor,
  writer: Writer<T>,
  revisions: readonly Revision<T>[],
): Promise<void> {
  for (const { before, after } of revisions) {
    if (after) await writer.save(tx, actor, before, after);
    else if (before) await writer.remove(tx, actor, before);
  }
}
