import type { Account } from '../model/account.js';
import type { Provider } from '../model/provider.entity.js';
import { textOf } from './connector.js';
import { Failure } from './failure.js';

type Claims = Record<string, unknown>;

const MAX_SUBJECT_LENGTH = 255;
/** These say nothing about the person, and `_claim_sources` may hold a token. */
const HIDDEN = new Set(['nonce', 'at_hash', 'c_hash', 's_hash', '_claim_sources']);

/** Reads an account from checked claims, by the rules of the provider's kind. */
export function accountFrom(provider: Provider, idToken: Claims, userinfo: Claims): Account {
  const claims = merge(idToken, userinfo);
  if (provider.kind === 'entra') checkTenant(provider, claims);
  const email = textOf(claims.email);
  return {
    subject: subjectOf(idToken),
    email,
    verifiedEmails: email && isProved(provider, email, claims) ? [email] : [],
    firstName: textOf(claims.given_name),
    lastName: textOf(claims.family_name),
    groups: groupsIn(claims),
    claims: Object.fromEntries(Object.entries(claims).filter(([name]) => !HIDDEN.has(name))),
  };
}

export function subjectOf({ sub }: Claims): string {
  const subject = textOf(sub);
  if (subject && subject.length <= MAX_SUBJECT_LENGTH) return subject;
  throw Failure.invalid(`The claim "sub" must have 1 to ${MAX_SUBJECT_LENGTH} characters.`);
}

/** The ID token wins. An email and its proof come from one source, or one could prove another. */
function merge(idToken: Claims, userinfo: Claims): Claims {
  const isComplete = textOf(idToken.email) && idToken.email_verified !== undefined;
  const { email, email_verified } = isComplete || !textOf(userinfo.email) ? idToken : userinfo;
  const groups = idToken.groups ?? userinfo.groups;
  const merged = Object.entries({ ...userinfo, ...idToken, email, email_verified, groups });
  return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
}

function isProved({ kind, domains }: Provider, email: string, claims: Claims): boolean {
  // A tenant's admin can type any address as a user's email.
  if (kind === 'entra') return isTrue(claims.xms_edov) && !isGuest(claims);
  if (!isTrue(claims.email_verified)) return false;
  if (kind !== 'google') return true;
  // A personal Google account stays "verified" after its owner has lost the address.
  const workspace = textOf(claims.hd)?.toLowerCase();
  return workspace ? domains.includes(workspace) : /@gmail\.com$/i.test(email);
}

/** Cognito sends "true", and Entra ID has sent "1". */
function isTrue(claim: unknown): boolean {
  return claim === true || claim === 'true' || claim === '1';
}

/** A guest may be a personal account that once had the address. `idp` names a guest's home. */
function isGuest({ acct, idp, tid }: Claims): boolean {
  return acct === 1 || (idp !== undefined && !String(idp).includes(`/${String(tid)}/`));
}

/** All tenants' tokens are signed with the same keys. */
function checkTenant({ issuer }: Provider, { tid }: Claims): void {
  const [, tenant] = new URL(issuer).pathname.split('/');
  if (tid !== tenant)
    throw Failure.invalid(`The ID token is of the tenant ${String(tid)}, not ${tenant}.`);
}

function groupsIn({ groups, hasgroups, _claim_names: elsewhere }: Claims): string[] | undefined {
  // These claims mean that the groups were too many for the token, and are left out.
  if (isTrue(hasgroups) || (elsewhere as Claims | null | undefined)?.groups) return undefined;
  if (typeof groups === 'string') return [groups];
  return Array.isArray(groups) && groups.every((group) => typeof group === 'string')
    ? groups
    : undefined;
}
