// Who may enter an application: the one rule behind the gate, OpenID Connect and the lists.
import { type Actor, all, allowIf, type Decision, policy } from '@rolebook/directory';
import type { Application } from './application.entity.js';

export function enter(actor: Actor, application: Application): Decision {
  return all(
    policy.beEnrolled(actor),
    holdEntryRole(actor, application),
    showSecondFactor(actor, application),
  );
}

export function holdEntryRole({ authorities }: Actor, { title, roles }: Application): Decision {
  const names = roles.map((role) => role.name).join(', ');
  return allowIf(
    roles.length === 0 || roles.some(({ id }) => authorities.hasRole(id)),
    `${title} needs ${roles.length === 1 ? 'the role' : 'one of the roles'} ${names}.`,
  );
}

/** Whoever has a second factor is admitted only with it, or with a token. */
function showSecondFactor(
  { hasSecondFactor }: Actor,
  { title, requiresSecondFactor }: Application,
): Decision {
  return allowIf(!requiresSecondFactor || hasSecondFactor, `${title} needs a second factor.`);
}
