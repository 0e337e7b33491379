// Who may do what with a request, and when. The same answers refuse a step and keep it from being offered.
import {
  type Actor,
  all,
  allowIf,
  type Decision,
  policy,
  type Reason,
  type Role,
} from '@rolebook/directory';
import { type RequestCase, stateOf } from './access-request.entity.js';

export const STEPS = { approve: 'approved', deny: 'denied', withdraw: 'withdrawn' } as const;
export type Step = keyof typeof STEPS;

export function canBeAskedFor(role: Role): boolean {
  return role.approvers !== null;
}

export function beApprover({ authorities }: Actor, { approvers }: Role): Decision {
  return allowIf(authorities.isAdmin || (approvers !== null && authorities.hasRole(approvers.id)), {
    code: 'approver-needed',
  });
}

export function readAllRequests(actor: Actor): Decision {
  return policy.hold(actor, 'audit:read');
}

export function readRequest(
  actor: Actor,
  { user, role }: { user: { id: number }; role: Role },
): Decision {
  return actor.id === user.id || readAllRequests(actor).allowed ? all() : beApprover(actor, role);
}

export function takeStep(actor: Actor, { user, role }: RequestCase, step: Step): Decision {
  const isOwn = actor.id === user.id;
  if (step === 'withdraw')
    return all(policy.write(actor), allowIf(isOwn, { code: 'request-of-another-user' }));
  return all(
    policy.write(actor),
    allowIf(!isOwn, { code: 'own-request' }),
    beApprover(actor, role),
  );
}

/** Why the step cannot succeed, whoever takes it. */
export function obstacleTo(
  { request, user, role }: RequestCase,
  step: Step,
  now?: number,
): Reason | undefined {
  const state = stateOf(request, now);
  if (state !== 'pending') return { code: 'request-not-pending', variant: state };
  if (step !== 'approve') return undefined;
  if (!user.enabled) return { code: 'requester-disabled', user: user.username };
  if (!canBeAskedFor(role)) return { code: 'role-no-longer-requestable', role: role.name };
  return request.hours > role.maxHours
    ? { code: 'role-hours-lowered', role: role.name, max: role.maxHours }
    : undefined;
}
