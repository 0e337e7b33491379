// Who may enter an application: the one rule behind the gate, OpenID Connect and the lists.
import { lockUser } from '@rolebook/credentials';
import type { SideTransaction } from '@rolebook/database';
import {
  type Actor,
  all,
  allowIf,
  type Decision,
  enforce,
  policy,
  Refusal,
  type UserDetails,
} from '@rolebook/directory';
import type { Application } from './application.entity.js';

export function enter(actor: Actor, application: Application): Decision {
  return all(
    policy.beEnrolled(actor),
    holdEntryRole(actor, application),
    showSecondFactor(actor, application),
  );
}

export function holdEntryRole(
  { authorities }: Pick<Actor, 'authorities'>,
  { title, roles }: Application,
): Decision {
  const names = roles.map((role) => role.name);
  return allowIf(roles.length === 0 || roles.some(({ id }) => authorities.hasRole(id)), {
    code: 'application-needs-role',
    application: title,
    count: names.length,
    roles: names,
  });
}

function showSecondFactor(actor: Actor, { title, requiresSecondFactor }: Application): Decision {
  return allowIf(!requiresSecondFactor || policy.useSecondFactor(actor), {
    code: 'application-needs-second-factor',
    application: title,
  });
}

/** Before something is issued to them. A new password that came in between would otherwise miss it. */
export async function lockEntrant(
  tx: SideTransaction,
  user: UserDetails,
  application: Application,
): Promise<void> {
  await lockUser(tx, user.id);
  if (!(await user.reload(tx.manager))) throw new Refusal('signed-out', { code: 'session-ended' });
  enforce(enter(user, application));
}
