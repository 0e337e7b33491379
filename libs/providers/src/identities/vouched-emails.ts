import { type Reason, userFields } from '@rolebook/directory';
import type { Account } from '../model/account.js';
import type { Provider } from '../model/provider.entity.js';

/** The account's verified emails in the domains that the provider may vouch for. */
export function vouchedEmails({ domains }: Provider, { verifiedEmails }: Account): string[] {
  return verifiedEmails.filter(
    (email) =>
      userFields.email.safeParse(email).data === email &&
      domains.includes(inLowerCase(email.slice(email.indexOf('@') + 1))),
  );
}

export function whyNoneIsVouched({ title: provider }: Provider, account: Account): Reason {
  const [email] = account.verifiedEmails;
  return email
    ? { code: 'email-outside-domains', provider, email }
    : { code: 'email-not-verified', provider };
}

/** Stricter than the directory's keys, which fold look-alikes: a provider may give those to two people. */
export function isSameEmail(one: string, other: string): boolean {
  return inLowerCase(one) === inLowerCase(other);
}

/** Only ASCII, since `toLowerCase` also turns the Kelvin sign into a `k`. */
function inLowerCase(text: string): string {
  return text.replaceAll(/[A-Z]/g, (letter) => letter.toLowerCase());
}
