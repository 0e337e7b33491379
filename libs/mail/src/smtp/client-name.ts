import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';

/**
 * The name to greet a mail server with. Strict servers refuse all but a full domain name, so a
 * site that has none, such as `localhost`, uses the domain of the sender's address.
 */
export function clientName(siteUrl: string | undefined, sender: string): string {
  const host = siteUrl ? new URL(siteUrl).hostname.replace(/\.$/, '') : '';
  if (host.includes('.') && !isIP(host)) return host;
  const domain = sender.slice(sender.lastIndexOf('@') + 1);
  return domainToASCII(domain) || domain;
}
