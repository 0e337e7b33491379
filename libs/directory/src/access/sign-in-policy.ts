// The part of the policy that asks how someone signed in, whatever they want to do.
import type { Actor, Credential, Method } from './actor.js';
import { all, allowIf, type Decision } from './decision.js';

const FRESH_SIGN_IN_MS = 10 * 60_000;

/** Whether a verified credential is enough for a request, in any protocol. */
export function beAdmitted({ credential, hasSecondFactor, authorities }: Actor): Decision {
  const isEnough =
    credential.kind === 'password'
      ? !hasSecondFactor && !authorities.requireSecondFactor
      : 'methods' in credential
        ? !hasSecondFactor || credential.methods.includes('mfa')
        : credential.kind !== 'sign-in';
  return allowIf(isEnough, { code: 'second-factor-or-token-needed' });
}

/** Someone who must have a second factor and has none gets a session, in which to enrol. */
export function startSession(
  { credential, hasSecondFactor }: Actor,
  methods: readonly Method[],
): Decision {
  return all(
    allowIf(credential.kind !== 'token', { code: 'token-cannot-start-session' }),
    allowIf(!hasSecondFactor || methods.includes('mfa'), { code: 'second-factor-needed' }),
  );
}

export function beEnrolled({ credential, hasSecondFactor, authorities }: Actor): Decision {
  return allowIf(
    !('methods' in credential) || hasSecondFactor || !authorities.requireSecondFactor,
    { code: 'enrolment-needed' },
  );
}

export function isFresh(credential: Credential): boolean {
  return (
    credential.kind === 'password' ||
    (credential.kind === 'session' && Date.now() - credential.signedInAt <= FRESH_SIGN_IN_MS)
  );
}
