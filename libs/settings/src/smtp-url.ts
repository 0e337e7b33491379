import { z } from 'zod';
import { LOOPBACK } from './loopback.js';

export interface SmtpServer {
  host: string;
  port: number;
  /** `implicit` is TLS from the first byte; `required` and `if-offered` are STARTTLS. */
  tls: 'implicit' | 'required' | 'if-offered' | 'none';
  auth?: { user: string; pass: string };
}

export interface Mailbox {
  name: string;
  address: string;
}

const MAILBOX = /^(?:"?([^<>"\r\n]*?)"?\s*<([^<>@\s]+@[^<>@\s]+)>|([^<>@\s]+@[^<>@\s]+))$/;

export const smtpUrl = z
  .url({ protocol: /^smtps?$/, hostname: /./, error: 'must be an smtp or smtps URL' })
  .transform((text) => new URL(text))
  .refine(
    ({ protocol, search }) => !search || (protocol === 'smtp:' && search === '?ignoreTLS=true'),
    'takes no option but ignoreTLS=true, and that only with smtp',
  )
  .transform((url, context): SmtpServer => {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const tls = tlsOf(url, host);
    const port = Number(url.port) || (tls === 'implicit' ? 465 : 587);
    try {
      const auth = {
        user: decodeURIComponent(url.username),
        pass: decodeURIComponent(url.password),
      };
      return { host, port, tls, auth: auth.user ? auth : undefined };
    } catch {
      context.addIssue('has a % in its user or password that is not written as %25');
      return z.NEVER;
    }
  });

export const mailbox = z
  .string()
  .regex(MAILBOX, 'must be an address, or a name and an address in angle brackets')
  .transform((text): Mailbox => {
    const [, name = '', address = text] = MAILBOX.exec(text) ?? [];
    return { name, address };
  });

function tlsOf({ protocol, search }: URL, host: string): SmtpServer['tls'] {
  if (protocol === 'smtps:') return 'implicit';
  if (search) return 'none';
  return LOOPBACK.test(host) ? 'if-offered' : 'required';
}
