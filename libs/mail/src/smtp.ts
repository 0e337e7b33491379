import { once } from 'node:events';
import { connect } from 'node:net';
import type { MailSettings } from '@rolebook/settings';
import type { OutgoingMail } from './outgoing-mail.entity.js';

export const SEND_TIMEOUT_MS = 60_000;

/** Mail software reads these as syntax, and could find another address among them. */
const ADDRESS_SYNTAX = /[<>()[\]\\,;:"]/;

/** On a connection of its own, which `signal` cuts at any stage. Certificates are verified. */
export async function sendBySmtp(
  { server: { host, port, tls, auth }, from }: MailSettings,
  { recipient, subject, body }: OutgoingMail,
  signal: AbortSignal,
): Promise<void> {
  if (ADDRESS_SYNTAX.test(recipient)) throw new Error('The address is not a plain mail address.');
  const { createTransport } = await import('nodemailer');
  signal.throwIfAborted();
  const connection = connect({ host, port });
  const cut = (): void =>
    void connection.destroy(new Error('The mail server did not answer in time.'));
  const timer = setTimeout(cut, SEND_TIMEOUT_MS);
  signal.addEventListener('abort', cut);
  // After STARTTLS, nodemailer no longer listens to this socket.
  const broken = new Promise<never>((_, reject) => connection.on('error', reject));
  try {
    await Promise.race([once(connection, 'connect'), broken]);
    const transport = createTransport({
      connection,
      host,
      port,
      auth,
      secure: tls === 'implicit',
      requireTLS: tls === 'required',
      ignoreTLS: tls === 'none',
    });
    const sent = transport.sendMail({
      from,
      to: { name: '', address: recipient },
      subject,
      text: `${body}\n`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    await Promise.race([sent, broken]);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', cut);
    connection.destroy();
  }
}
