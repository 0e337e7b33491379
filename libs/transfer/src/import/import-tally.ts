import { ADMIN, rolesInEffect, USER, type User } from '@rolebook/directory';

const SAMPLE_SIZE = 10;

/** What an import has to report about the users that it created and updated. */
export class ImportTally {
  readonly counts = { created: 0, updated: 0, skipped: 0 };
  readonly states = { disabled: 0, withoutPassword: 0, withoutUserRole: 0, admins: [] as string[] };
  /** The first users as they would be stored. */
  readonly sample: User[] = [];
  /** The ids of the new users who are enabled and have no password. */
  readonly invitable: number[] = [];

  add(created: readonly User[], updated: readonly User[]): void {
    this.counts.created += created.length;
    this.counts.updated += updated.length;
    for (const user of [...created, ...updated]) {
      if (!user.enabled) this.states.disabled++;
      if (user.passwordHash === null) this.states.withoutPassword++;
      const roleIds = [...rolesInEffect(user.grants)].map(({ id }) => id);
      if (!roleIds.includes(USER)) this.states.withoutUserRole++;
      if (roleIds.includes(ADMIN)) this.states.admins.push(user.username);
      if (this.sample.length < SAMPLE_SIZE) this.sample.push(user);
    }
    for (const { id, enabled, passwordHash } of created)
      if (enabled && passwordHash === null) this.invitable.push(id);
  }
}
