// Who may do what with a request, and when. The same answers refuse a step and keep it from being offered.
import { type Actor, all, allowIf, type Decision, policy, type Role } from '@rolebook/directory';
import { type RequestCase, stateOf } from './access-request.entity.js';

export const STEPS = { approve: 'approved', deny: 'denied', withdraw: 'withdrawn' } as const;
export type Step = keyof typeof STEPS;

export function canBeAskedFor(role: Role): boolean {
  return role.approvers !== null;
}

export function beApprover({ authorities }: Actor, { approvers }: Role): Decision {
  return allowIf(
    authorities.isAdmin || (approvers !== null && authorities.hasRole(approvers.id)),
    "This is for the role's approvers, or an admin.",
  );
}

export function readAllRequests(actor: Actor): Decision {
  return policy.hold(actor, 'audit:read');
}

export function readRequest(actor: Actor, { user, role }: RequestCase): Decision {
  return actor.id === user.id || readAllRequests(actor).allowed ? all() : beApprover(actor, role);
}

export function takeStep(actor: Actor, { user, role }: RequestCase, step: Step): Decision {
  const isOwn = actor.id === user.id;
  if (step === 'withdraw')
    return all(
      policy.write(actor),
      allowIf(isOwn, 'Only the person who asked can withdraw a request.'),
    );
  return all(
    policy.write(actor),
    allowIf(!isOwn, 'No one decides on their own request.'),
    beApprover(actor, role),
  );
}

/** Why the step cannot succeed, whoever takes it. */
export function obstacleTo(
  { request, user, role }: RequestCase,
  step: Step,
  now?: number,
): string | undefined {
  const state = stateOf(request, now);
  if (state !== 'pending') return `The request is ${state}, and no longer pending.`;
  if (step !== 'approve') return undefined;
  if (!user.enabled) return `${user.username} is disabled.`;
  if (!canBeAskedFor(role)) return `${role.name} can no longer be asked for.`;
  return request.hours > role.maxHours
    ? `${role.name} can now be had for ${role.maxHours} hours at most.`
    : undefined;
}
