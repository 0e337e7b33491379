// The part of the policy that asks how someone signed in, whatever they want to do.
import type { Actor, Credential, Method } from './actor.js';
import { all, allowIf, type Decision } from './decision.js';

const FRESH_SIGN_IN_MS = 10 * 60_000;

/** Whether a verified credential is enough for a request, in any protocol. */
export function beAdmitted(actor: Actor): Decision {
  return allowIf(isEnough(actor), { code: 'second-factor-or-token-needed' });
}

/** There is no default, so a new kind of credential does not compile until it is decided on here. */
function isEnough({ credential, hasSecondFactor, authorities }: Actor): boolean {
  switch (credential.kind) {
    case 'password':
      return !hasSecondFactor && !authorities.requireSecondFactor;
    case 'session':
    case 'application-session':
      return !hasSecondFactor || credential.methods.includes('mfa');
    case 'service':
    case 'token':
    case 'link':
    case 'system':
      return true;
    case 'first-step':
    case 'pending':
      return false;
  }
}

const STARTS_SESSION: Record<Credential['kind'], boolean> = {
  password: true,
  'first-step': true,
  pending: true,
  session: false,
  'application-session': false,
  service: false,
  token: false,
  link: false,
  system: false,
};

/** Someone who must have a second factor and has none gets a session, in which to enrol. */
export function startSession(
  { credential, hasSecondFactor }: Actor,
  methods: readonly Method[],
): Decision {
  return all(
    allowIf(STARTS_SESSION[credential.kind], { code: 'token-cannot-start-session' }),
    allowIf(!hasSecondFactor || methods.includes('mfa'), { code: 'second-factor-needed' }),
  );
}

/** What comes from a sign-in can only enrol, until its user has the second factor that a role requires. */
export function beEnrolled(actor: Actor): Decision {
  const { credential, authorities } = actor;
  return allowIf(
    !('methods' in credential) || !authorities.requireSecondFactor || useSecondFactor(actor),
    { code: 'enrolment-needed' },
  );
}

/**
 * It is enough that the user has a second factor, since `beAdmitted` then lets in no password alone.
 * Without one, only a provider that is trusted for it counts, and no factor that has since been removed.
 */
export function useSecondFactor({ credential, hasSecondFactor }: Actor): boolean {
  return hasSecondFactor || ('methods' in credential && credential.methods.join() === 'fed,mfa');
}

export function isFresh(credential: Credential): boolean {
  return (
    credential.kind === 'password' ||
    (credential.kind === 'session' && Date.now() - credential.signedInAt <= FRESH_SIGN_IN_MS)
  );
}
