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
  return allowIf(isEnough, 'This needs a second factor, or a token.');
}

/** Someone who must have a second factor and has none gets a session, in which to enrol. */
export function startSession(
  { credential, hasSecondFactor }: Actor,
  methods: readonly Method[],
): Decision {
  return all(
    allowIf(credential.kind !== 'token', 'A token starts no session.'),
    allowIf(!hasSecondFactor || methods.includes('mfa'), 'This needs a second factor.'),
  );
}

export function beEnrolled({ credential, hasSecondFactor, authorities }: Actor): Decision {
  return allowIf(
    !('methods' in credential) || hasSecondFactor || !authorities.requireSecondFactor,
    'One of your roles requires a second factor. Set one up first.',
  );
}

export function isFresh(credential: Credential): boolean {
  return (
    credential.kind === 'password' ||
    (credential.kind === 'session' && Date.now() - credential.signedInAt <= FRESH_SIGN_IN_MS)
  );
}
